package read

import (
	"testing"

	"stockdrop/solver/plan"
)

func TestOrdersAreWholePurchaseUnits(t *testing.T) {
	const items = "== Items\nItem | Purchase unit | Units per purchase unit | Pack size | UoM\n"
	check(t, []example{
		{"boxes", items + "A | Box | 48" + steady, "A forecast:[5] pack_size:48", ""},
		{"boxes and packs", items + "A | Box | 48 | 36" + steady, "A forecast:[5] pack_size:144", ""},
		{"a box that is a pack", items + "A | Box | | 36" + steady, "A forecast:[5] pack_size:36", ""},
		{"dozens", items + "A | Dozen" + steady, "A forecast:[5] pack_size:12", ""},
		{"kilos of grams", items + "A | kg | | | g" + steady, "A forecast:[5] pack_size:1000", ""},
		{"bought as it is kept", items + "A | Box | | | boxes\nB | EA\nC | kg" + steady, "A forecast:[5]; B forecast:[5]; C forecast:[5]", ""},
		{"a box of no size", items + "A | Box" + steady, "A forecast:[5]", "warning Items!B2: nothing says how many"},
	})
}

func TestWeightCountsWhereTheSupplierLimitsIt(t *testing.T) {
	const limits = steady + "\n== Suppliers\nSupplier | Max weight (t) | Free freight from\nAcme | 2 | 900\nBirch | | 5"
	drawing := "== Items\nItem | Supplier | Weight (g)\nA | Acme | 500\nB | Acme | 3 kg\nC | Birch | heavy" + limits
	book := readDrawing(t, drawing)
	example{"weights", drawing, "A supplier:Acme weight:0.5 forecast:[5]; B supplier:Acme weight:3 forecast:[5]; C supplier:Birch forecast:[5]", ""}.expect(t, book)
	if got, want := book.Terms.Suppliers[0], (plan.SupplierTerms{Name: "Acme", MaximumWeight: plan.Some(2000), FreeFreightFrom: plan.Some(900)}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
