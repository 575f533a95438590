package plan

import "slices"

var (
	minMax      = []Model{Robust, Review}
	withSetups  = []Model{Robust, Review, LotSizing}
	withLevels  = []Model{Robust, Review, MeanVariance}
	onlyLots    = []Model{LotSizing}
	onlySeasons = []Model{MeanVariance}
)

// honouredBy lists the models that use an input. Every model uses one that is not listed.
// The solver's warnings, the templates and the field reference all follow this table.
var honouredBy = map[Field][]Model{
	FieldAfterLast:            minMax,
	FieldClosingBackorderCost: minMax,
	FieldReviewCost:           minMax,
	FieldLeadTimeStdDev:       minMax,
	FieldPriceBreaks:          minMax,
	FieldEllipsoid:            minMax,
	FieldLowestFillRate:       minMax,
	FieldKeepAtLeast:          minMax,
	fieldLowestProbability:    minMax,
	fieldHighestProbability:   minMax,

	FieldOverallFillRateTarget: withSetups,
	FieldFillRateCounts:        withSetups,
	FieldOrderCost:             withSetups,
	FieldLeadTime:              withSetups,
	FieldFillRateTarget:        withSetups,
	FieldUncertainty:           withSetups,
	FieldUncertaintySize:       withSetups,
	FieldConfidence:            withSetups,

	FieldDistribution:        withLevels,
	FieldBackorderShare:      withLevels,
	FieldMinimumOrder:        withLevels,
	FieldPackSize:            withLevels,
	FieldMaximumOrder:        withLevels,
	FieldStockLimit:          withLevels,
	FieldShelfLife:           withLevels,
	FieldCurrentReorderPoint: withLevels,
	FieldCurrentOrderUpTo:    withLevels,
	FieldUnitStep:            withLevels,
	FieldBacktestPeriods:     withLevels,

	FieldCorrelation:    onlyLots,
	FieldRiskAversion:   onlySeasons,
	FieldProfitToGiveUp: onlySeasons,
}

// These name Scenario.Lowest and Scenario.Highest.
const (
	fieldLowestProbability  Field = "Lowest probability"
	fieldHighestProbability Field = "Highest probability"
)

// FieldFixedOrder names Item.FixedOrder.
const FieldFixedOrder Field = "My quantity"

// Honours reports whether the model has a place for an input. One that it has none for gets a warning.
func (m Model) Honours(f Field) bool {
	models, listed := honouredBy[f]
	return !listed || slices.Contains(models, m)
}
