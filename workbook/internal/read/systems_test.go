package read

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/lexicon"
	"stockdrop/workbook/internal/read/mapping"
	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/sieve"
)

// The files here are made up, in the form that each system writes.
var knownExports = map[string]struct{ files, want string }{
	"SAP": {`# a.csv
		Material,Plant,Movement Type,Item,Material Document,Posting Date,Quantity
		M1,1000,541,1,491,2026-03-01,-9
		M1,1000,543,1,492,2026-03-01,-4
		M1,1000,631,1,493,2026-04-02,-6
		M1,1000,633,1,494,2026-04-30,-6
		M1,1000,101,1,495,2026-04-30,50
		*,,,,,,25
		# b.csv
		Material,Plant,Storage Location,Unrestricted,Blocked
		M1,1000,0001,7,1
		M1,1000,0002,3,0
		*,,,10,1
		# c.csv
		Purchasing Document,Item,Material,Document Date,Order Quantity,Still to be delivered (qty)
		451,10,M1,2026-04-01,20,5`, "M1 has 10 +5: 4 6"},
	"Odoo": {`# a.csv
		Date,Reference,Product,From,To,Done,Status
		2026-03-01,WH/OUT/1,Bolt,WH/Stock,Partners/Customers,4,Done
		2026-03-02,WH/IN/1,Bolt,Partners/Vendors,WH/Stock,40,Done
		2026-04-03,WH/OUT/2,Bolt,WH/Stock,Partners/Customers,8,Done
		2026-04-04,WH/RET/1,Bolt,Partners/Customers,WH/Stock,2,Done
		2026-04-30,WH/OUT/3,Bolt,WH/Stock,Partners/Customers,5,Available
		2026-04-30,WH/OUT/4,Bolt,WH/Stock,Partners/Customers,0,Done
		# b.csv
		Product,Location,On Hand,Forecast,Min Quantity,Max Quantity,To Order
		Bolt,WH/Stock,10,8,2,30,0`, "Bolt has 10: 4 6"},
	"Odoo's orders": {`# a.csv
		Order Reference,Order Date,Customer,Status,Order Lines/Product,Order Lines/Quantity
		S1,2026-03-01,Shop,Sales Order,Bolt,4
		,,,,Nut,1
		S2,2026-04-05,Shop,Quotation,Nut,9
		,,,,Bolt,9
		S3,2026-04-30,Shop,Sales Order,Nut,2
		,,,,Bolt,6`, "Bolt: 4 6; Nut: 1 2"},
	"ERPNext": {`# a.csv
		Date,Item,In Qty,Out Qty,Balance Qty,Voucher Type,Voucher #
		2026-03-01,A,20,0,20,Purchase Receipt,PR1
		2026-03-01,A,0,-4,16,Delivery Note,DN1
		2026-04-30,A,0,-6,10,Sales Invoice,SI1`, "A has 10: 4 6"},
	"Business Central": {`# a.csv
		Posting Date,Entry Type,Document Type,Document No.,Item No.,Quantity,Invoiced Quantity,Entry No.
		2026-03-01,Sale,Sales Shipment,D1,A,-4,0,1
		2026-03-02,Purchase,Purchase Receipt,D2,A,30,30,2
		2026-04-02,Sale,Sales Return Receipt,D3,A,1,1,3
		2026-04-30,Sale,Sales Shipment,D4,A,-7,-7,4
		# b.csv
		No.,Description,Type,Inventory,Base Unit of Measure
		A,Bolt,Inventory,10,PCS
		# c.csv
		Document Type,Document No.,Buy-from Vendor No.,Type,No.,Quantity,Outstanding Quantity
		Order,P1,V1,Item,A,9,5
		Quote,P2,V1,Item,A,9,9`, "A has 10 +5: 4 6"},
	"NetSuite": {`# a.csv
		Internal ID,Date,Type,Document Number,Item,Quantity
		1,2026-03-01,Item Fulfillment,IF1,A,-4
		2,2026-03-09,Item Receipt,IR1,A,30
		3,2026-04-30,Cash Sale,CS1,A,-6
		# b.csv
		Internal ID,Name,Display Name,Location On Hand
		77,A,Bolt,10
		# c.csv
		Document Number,Item,Quantity,Quantity Fulfilled/Received,Expected Receipt Date,Status
		P1,A,9,4,2026-05-09,Partially Received
		P2,A,9,0,2026-05-09,Closed`, "A has 10 +5: 4 6"},
	"QuickBooks": {`# a.xlsx
		== Sheet1
		Sales by Product/Service Detail
		 | Date | Transaction Type | Num | Customer | Memo/Description | Qty | Sales Price | Amount | Balance
		Bolt
		 | @2026-03-01 | Invoice | 1001 | Shop | M6 | 4 | 2 | 8 | 8
		 | @2026-04-02 | Sales Receipt | 1002 | Shop | M6 | 7 | 2 | 14 | 22
		 | @2026-04-30 | Credit Memo | 1003 | Shop | M6 | -1 | 2 | -2 | 20
		Total for Bolt | | | | | | 10 | | 20
		# b.csv
		Product/Service Name,SKU,Quantity On Hand,Quantity as-of Date
		Bolt,,10,2026-01-01`, "Bolt has 10: 4 6"},
	"ERPNext's reports": {`# a.csv
		Item Code,Item Name,Quantity,UOM,Sales Order,Transaction Date,Customer Group,Delivered Quantity
		A,Bolt,4,Nos,S1,2026-03-01,Shops,4
		A,Bolt,6,Nos,S2,2026-04-30,Shops,0
		# b.csv
		Item Code,Warehouse,UOM,Actual Qty,Planned Qty,Reserved Qty,Reserved for Production,Projected Qty,Reorder Level
		A,Stores,Nos,10,0,1,2,7,0
		# c.csv
		Date,Required By,Purchase Order,Status,Supplier,Item Code,Qty,Received Qty,Pending Qty,Billed Qty,Qty to Bill
		2026-04-01,2026-05-09,P1,To Receive and Bill,Mill,A,9,4,5,0,9`, "A has 10 +5: 4 6"},
	"Business Central's units": {`# a.csv
		Posting Date,Entry Type,Document No.,Item No.,Quantity,Unit of Measure Code,Drop Shipment
		2026-03-01,Sale,D1,A,-4,BOX,No
		2026-03-02,Sale,D2,A,-9,PCS,Yes
		2026-04-30,Sale,D3,A,-6,PCS,No`, "A: 4 6"},
	"NetSuite's orders": {`# a.csv
		Internal ID,Date,Type,Document Number,Item,Quantity
		1,2026-03-01,Item Fulfillment,IF1,A,4
		2,2026-03-01,Sales Order,SO1,A,4
		3,2026-04-30,Cash Sale,CS1,A,6
		# c.csv
		Document Number,Status,Item,Quantity,Quantity Fulfilled/Received,Due Date/Receive By
		P1,Pending Billing/Partially Received,A,9,4,2026-05-09
		S1,Pending Fulfillment,A,9,0,2026-05-09`, "A +5: 4 6"},
	"QuickBooks Online": {`# a.csv
		Product/Service,Transaction date,Transaction type,#,Customer full name,Memo/Description,Quantity,Amount
		Bolt,2026-03-01,Invoice,1,Shop,M6,4,8
		Bolt,2026-04-30,Sales Receipt,2,Shop,M6,6,12
		# b.csv
		Date,Num,Name,Source Name,Item,Deliv Date,Qty,Rcv'd,Backordered,Open Balance
		2026-04-01,7,Mill,Mill,Bolt,2026-05-09,9,4,5,10`, "Bolt +5: 4 6"},
	"Shopify": {`# a.csv
		Name,Financial Status,Created at,Lineitem quantity,Lineitem sku,Billing Country,Cancelled at,Lineitem name
		'#1,partially_refunded,2026-03-01 10:00:00 +0200,4,A,ZA,,Bolt
		'#2,paid,2026-04-01 10:00:00 +0200,9,A,ZA,2026-04-02 10:00:00 +0200,Bolt
		'#2,,2026-04-01 10:00:00 +0200,9,A,,,Bolt
		'#3,refunded,2026-04-03 10:00:00 +0200,9,A,ZA,,Bolt
		'#4,paid,2026-04-30 10:00:00 +0200,3,A,ZA,,Bolt
		'#4,,2026-04-30 10:00:00 +0200,3,,,,A
		# b.csv
		Handle,Title,SKU,Available (not editable),On hand (current),On hand (new)
		bolt,Bolt,A,8,10,`, "A has 10: 4 6"},
	"Zoho": {`# a.csv
		Invoice Date,Invoice Number,Invoice Status,Due Date,Item Name,SKU,Quantity
		2026-03-01,I1,Closed,2026-04-01,Bolt,,4
		2026-04-01,I2,Draft,2026-05-01,Bolt,,9
		2026-04-30,I3,Overdue,2026-05-30,Bolt,,6
		# b.csv
		Item ID,Item Name,Opening Stock,Stock On Hand,Inventory Account
		460000001,Bolt,99,10,Inventory Asset
		# c.csv
		Purchase Order Number,Purchase Order Status,Item Name,QuantityOrdered,QuantityReceived
		P1,Issued,Bolt,9,4
		P2,Draft,Bolt,9,0`, "Bolt has 10 +5: 4 6"},
}

func TestReadsKnownSystemsWithoutAQuestion(t *testing.T) {
	for system, c := range knownExports {
		book := readFiles(t, c.files, inMay)
		if got := brief(book); got != c.want || len(book.Account.Questions) > 0 {
			t.Errorf("%s: got %s with the questions %v, want %s", system, got, book.Account.Questions, c.want)
		}
	}
}

func TestReadsEachLanguageWithoutAQuestion(t *testing.T) {
	for _, list := range []string{ // date, item, kind, quantity; a sale and a receipt; stock; and a setting for the lead time
		"Buchungsdatum,Artikelnummer,Bewegungsart,Menge,Verkauf,Wareneingang,Lagerbestand,Lieferzeit (Tage)",
		"Fecha,Código de producto,Tipo de movimiento,Cantidad,Salida,Entrada,Existencias,Plazo de entrega (días)",
		"Data,Código do produto,Tipo,Quantidade,Saída,Entrada,Estoque,Prazo de entrega (dias)",
		"Date,Code article,Type de mouvement,Quantité,Sortie,Entrée,Stock actuel,Délai (jours)",
		"Data,Codice articolo,Causale,Quantità,Scarico,Carico,Giacenza,Tempo di consegna (giorni)",
		"Datum,Artikelcode,Soort,Aantal,Verkoop,Ontvangst,Voorraad,Levertijd (dagen)",
		"Data,Kod towaru,Rodzaj,Ilość,Sprzedaż,Przyjęcie,Stan magazynowy,Czas dostawy (dni)",
		"Tarih,Stok kodu,Hareket tipi,Miktar,Çıkış,Giriş,Stok miktarı,Tedarik süresi (gün)",
		"Tanggal,Kode barang,Jenis,Jumlah,Keluar,Masuk,Sisa stok,Waktu tunggu (hari)",
		"Дата,Артикул,Вид операции,Количество,Реализация товаров,Поступление товаров,Остаток,Срок поставки (дней)",
		"日期,商品编码,单据类型,数量,销售出库,采购入库,库存数量,提前期（天）",
		"日付,商品コード,区分,数量,出荷,入荷,在庫数,リードタイム（日）",
	} {
		w := strings.Split(list, ",")
		book := readFiles(t, "# a.csv\n"+strings.Join(w[:4], ",")+"\n2026-03-01,A,"+w[4]+",4\n2026-03-09,A,"+w[5]+",30\n2026-04-30,A,"+w[4]+",6\n# b.csv\n"+w[1]+","+w[6]+"\nA,10",
			"== Settings\nPlan date | @2026-05-01\nPeriods per year | 12\n"+w[7]+" | 365")
		if got := brief(book); !strings.HasPrefix(got, "A has 10: 4 6") || len(book.Account.Questions) > 0 || book.Entry(0).Item.LeadTime != 12 {
			t.Errorf("%s: got %s with the questions %v", list, got, book.Account.Questions)
		}
	}
}

// A misspelt name in a file of words would go unnoticed.
func TestEveryNameInTheWordFilesIsKnown(t *testing.T) {
	isField := func(name string) bool {
		for kind := range names.Kinds {
			if names.Of(kind).Columns.Named(plan.Field(name)) != nil {
				return true
			}
		}
		return names.Setting(plan.Field(name)) != nil
	}
	unit := regexp.MustCompile(` \(.*`)
	for _, file := range slices.Concat(lexicon.Languages(), lexicon.Systems()) {
		for _, section := range file.Sections {
			for _, e := range section.Entries {
				known := true
				switch kind, _, _ := strings.Cut(section.Name, " "); {
				case kind == "sheets":
					known = names.Tabs().Named(plan.Field(e.Key)) != nil
				case kind == "export" && e.Key == "sheet":
					known = names.Tabs().Named(plan.Field(e.Value)) != nil
				case kind == "headings", kind == "export" && e.Key != "known by" && e.Key != "ignore":
					known = isField(strings.TrimPrefix(unit.ReplaceAllString(e.Key, ""), mapping.AddTo))
				case kind == "codes":
					known = sieve.VerdictOf(e.Key) != sieve.Unsorted
				}
				if !known {
					t.Errorf("%s, [%s]: %s = %.20s is not known", file.Name, section.Name, e.Key, e.Value)
				}
			}
		}
	}
}
