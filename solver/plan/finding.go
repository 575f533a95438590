package plan

// Finding is something that a planner must know about an input. One of Severity Error also serves as a Go error.
type Finding struct {
	Severity Severity `json:"severity"`
	Field    Field    `json:"field,omitempty"`  // the input at fault, if there is one
	Period   int      `json:"period,omitempty"` // 0 when no single period is at fault
	Past     int      `json:"past,omitempty"`   // the entry of History at fault, counted back from 1 for the last
	Also     Field    `json:"also,omitempty"`   // a second input, with which Field conflicts
	Problem  string   `json:"problem"`
	Fix      string   `json:"fix"`

	// What Problem was made of: see Say.
	Code   Code   `json:"code,omitempty"`
	Format string `json:"format,omitempty"`
	Args   Args   `json:"args,omitzero"`

	// Where it is in a workbook. The solver leaves these empty.
	Sheet string `json:"sheet,omitempty"`
	Cell  string `json:"cell,omitempty"`
	Item  string `json:"item,omitempty"`
}

// Error returns the problem and its fix.
func (f Finding) Error() string { return f.Problem + " " + f.Fix }

// Severity says whether a Finding stopped its item.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Field is an input under the name that a planner knows it by.
type Field string

// The inputs. FieldDemand is whichever of Scenarios, Forecast and History the item uses;
// FieldCorrelation and FieldEllipsoid are the sheets of those names.
const (
	FieldModel                Field = "Model"
	FieldPeriods              Field = "Periods"
	FieldPeriodsPerYear       Field = "Periods per year"
	FieldDemand               Field = "Demand"
	FieldDistribution         Field = "Distribution"
	FieldCorrelation          Field = "Correlation"
	FieldHoldingCost          Field = "Holding cost"
	FieldHoldingRate          Field = "Holding rate"
	FieldShortageCost         Field = "Shortage cost"
	FieldFillRateTarget       Field = "Fill rate target"
	FieldOrderCost            Field = "Order cost"
	FieldReviewCost           Field = "Review cost"
	FieldUnitCost             Field = "Unit cost"
	FieldUnitPrice            Field = "Unit price"
	FieldUnmet                Field = "Unmet demand"
	FieldBackorderShare       Field = "Backorder share"
	FieldSalvageValue         Field = "Salvage value"
	FieldClosingBackorderCost Field = "Closing backorder cost"
	FieldDiscountFactor       Field = "Discount factor"
	FieldOnHand               Field = "On hand"
	FieldOnOrder              Field = "On order"
	FieldArriving             Field = "Arriving"
	FieldLeadTime             Field = "Lead time"
	FieldMinimumOrder         Field = "Minimum order"
	FieldPackSize             Field = "Pack size"
	FieldReview               Field = "Review"
	FieldUncertainty          Field = "Uncertainty"
	FieldUncertaintySize      Field = "Uncertainty size"
	FieldConfidence           Field = "Confidence"
	FieldEllipsoid            Field = "Ellipsoid"
	FieldRiskAversion         Field = "Risk aversion"
	FieldProfitToGiveUp       Field = "Profit to give up"
	FieldCurrentReorderPoint  Field = "Current reorder point"
	FieldCurrentOrderUpTo     Field = "Current order up to"
	FieldUnitStep             Field = "Unit step"
	FieldWorkLimit            Field = "Work limit"
	FieldBacktestPeriods      Field = "Backtest periods"

	FieldAfterLast             Field = "After last period"
	FieldOrderEvery            Field = "Order every"
	FieldSite                  Field = "Site"
	FieldGroup                 Field = "Group"
	FieldSupplier              Field = "Supplier"
	FieldDiscontinued          Field = "Discontinued"
	FieldReplacedBy            Field = "Replaced by"
	FieldExpectedDemand        Field = "Expected demand"
	FieldDemandChange          Field = "Demand change"
	FieldExtraDemand           Field = "Extra demand"
	FieldKeepOneOffs           Field = "Keep one-off orders"
	FieldReserved              Field = "Reserved"
	FieldDeliveries            Field = "Open orders"
	FieldLeadTimeStdDev        Field = "Lead time std dev"
	FieldMaximumOrder          Field = "Maximum order"
	FieldStockLimit            Field = "Stock limit"
	FieldShelfLife             Field = "Shelf life"
	FieldPriceBreaks           Field = "Price breaks"
	FieldBudget                Field = "Budget"
	FieldOverallFillRateTarget Field = "Overall fill rate target"
	FieldFillRateCounts        Field = "Fill rate counts"
	FieldPurchaseOrderCost     Field = "Purchase order cost"
	FieldMinimumOrderValue     Field = "Minimum order value"
)

// The two ways in which a sensitivity run varies FieldDemand.
const (
	FieldDemandLevel  Field = "Demand level"
	FieldDemandSpread Field = "Demand spread"
)
