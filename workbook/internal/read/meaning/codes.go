package meaning

import (
	"strconv"

	"stockdrop/workbook/internal/read/names"
	"stockdrop/workbook/internal/read/words"
)

var (
	kindWords = words.SetOf("type status version scenario category kind movement metric direction")
	// movementHeadings are those whose codes are worth asking about, whatever they are.
	movementHeadings = words.SetOf("type kind movement direction inout inperout io movementtype movetype mvt mvttype entrytype transactiontype transtype txntype " +
		"transaction documenttype doctype vouchertype operationtype operation bwa bwart bewegungsart tipo tipodemovimiento movimiento mouvement typedemouvement")
	figureWords = words.SetOf("price cost value amount total revenue sales margin profit discount tax vat weight balance stock qty quantity units " +
		"day weekday month week quarter year date time promo promotion holiday season comment comments note notes description name")
	cancelling = words.SetOf("cancelled canceled cancel cancellation storno reversal reversed")
)

// glossary holds the words by which the rows of one kind of sheet are marked.
type glossary struct {
	marks []mark // the first that fits decides
	why   string // the rows that are left out do not count
}

type mark struct {
	words   words.Set
	verdict Verdict
	alone   bool // the word must be the whole code: In is a receipt, but In progress is none
}

func (l *glossary) judge(code string) (verdict Verdict, known bool) {
	for _, m := range l.marks {
		if m.words[words.Key(code)] || !m.alone && m.words.In(code) {
			return m.verdict, true
		}
	}
	return Unsorted, false
}

// sapHeadings are those under which three digits are one of SAP's movement types.
var sapHeadings = words.SetOf("movementtype mvt mvttype bwa bwart bewegungsart")

// judgeMovement knows SAP's standard movement types, in which an even number reverses the odd one before it.
func judgeMovement(code string) (verdict Verdict, known bool) {
	n, err := strconv.Atoi(code)
	switch isIssue := n/100 == 2 || n == 601 || n == 602; {
	case err != nil || len(code) != 3:
	case isIssue && n%2 == 1: // for consumption, or to a customer
		return Counts, true
	case isIssue, n == 651, n == 653:
		return Return, true
	case n/100 == 1, n/100 == 3, n/100 == 4, n/100 == 5, n/100 == 7: // receipts, transfers, scrap and counts
		return LeftOut, true
	}
	return Unsorted, false
}

var lexicons = [names.Kinds]*glossary{
	names.Forecast: {why: "They are no forecast.", marks: []mark{
		{words.SetOf("actual actuals history lastyear"), LeftOut, true},
		{words.SetOf("forecast fcst"), Unsorted, false},
	}},
	names.History: {why: "They are not demand.", marks: []mark{
		{words.SetOf("salesreceipt"), Counts, true},
		{words.SetOf("purchase purchases supplier vendor po grn transfer transfers adjustment adjustments adjmt adjust adj writeoff writtenoff scrap scrapped " +
			"damage damaged expired waste wastage shrinkage stocktake stockcount cyclecount reconciliation correction opening " +
			"cancelled canceled cancel cancellation void voided quote quotation budget forecast fcst " +
			"einkauf umlagerung umbuchung inventur verschrottung storno achat transfert ajustement compra traspaso transferencia ajuste merma"), LeftOut, false},
		{words.SetOf("return returns returned credit creditnote creditmemo refund refunded rma reversal retoure gutschrift retour avoir devolucion reso"), Return, false},
		{words.SetOf("receipt receipts restock replenishment inbound incoming inward wareneingang zugang eingang entree reception entrada ingreso carico"), LeftOut, false},
		{words.SetOf("in stockin goodsin received receive output production count loss lost draft plan target revenue turnover value salesvalue amount cost margin"), LeftOut, true},
		{words.SetOf("sale sales sold sell issue issues issued out outbound outgoing outward stockout shipment dispatch despatch invoice consumption consumed usage used pick demand " +
			"verkauf verbrauch abgang ausgang warenausgang vente sortie venta salida consumo vendita scarico venda saida"), Counts, false},
		{words.SetOf("actual actuals shipped delivered delivery order complete completed done closed posted paid fulfilled invoiced open pending processing confirmed resolved onhold inprocess"), Unsorted, false},
	}},
	names.CustomerOrders: {why: "They are no longer to go, or not yet booked.", marks: []mark{
		{words.SetOf("cancelled canceled cancel void voided rejected deleted lost draft quote quotation quoted storniert annule cancelado"), LeftOut, false},
		{words.SetOf("partial partially partly part not awaiting pending to unshipped undelivered unfulfilled"), Counts, false},
		{words.SetOf("closed complete completed delivered done fulfilled finished shipped dispatched despatched sent invoiced " +
			"geliefert versendet erledigt livre expedie entregado enviado cerrado"), LeftOut, false},
		{words.SetOf("open ordered order booked confirmed released approved accepted received late overdue delayed backorder backordered allocated reserved " +
			"picking picked packed placed new active progress processing hold offen bestellt ouvert abierto pendiente"), Counts, false},
	}},
	names.OpenOrders: {why: "They are no longer to come, or not yet ordered.", marks: []mark{
		{words.SetOf("cancelled canceled cancel void voided rejected deleted draft rfq quote quotation storniert annule cancelado"), LeftOut, false},
		{words.SetOf("partial partially partly part not awaiting pending toreceive toreceiveandbill"), Counts, false},
		{words.SetOf("closed received complete completed delivered done fulfilled arrived finished geliefert erledigt recu recibido cerrado"), LeftOut, false},
		{words.SetOf("open ordered order confirmed released approved authorised authorized sent shipped transit late overdue delayed backorder backordered " +
			"issued placed new active submitted acknowledged progress processing offen bestellt ouvert abierto pendiente"), Counts, false},
	}},
}
