package check

import (
	"slices"

	"stockdrop/solver/plan"
)

// optional are the inputs that some model may have no place for.
var optional = append(costFields[:],
	plan.FieldCorrelation, plan.FieldFillRateTarget, plan.FieldLowestFillRate, plan.FieldBackorderShare, plan.FieldClosingBackorderCost,
	plan.FieldLeadTime, plan.FieldLeadTimeStdDev, plan.FieldAfterLast, plan.FieldMinimumOrder, plan.FieldPackSize,
	plan.FieldMaximumOrder, plan.FieldStockLimit, plan.FieldShelfLife, plan.FieldKeepAtLeast, plan.FieldPriceBreaks,
	plan.FieldUncertainty, plan.FieldUncertaintySize, plan.FieldConfidence, plan.FieldEllipsoid,
	plan.FieldRiskAversion, plan.FieldProfitToGiveUp, plan.FieldCurrentReorderPoint, plan.FieldCurrentOrderUpTo,
	plan.FieldUnitStep, plan.FieldBacktestPeriods,
)

// Ignored warns of each input that was given and that the item's model cannot honour.
func Ignored(it *plan.Item) []plan.Finding {
	var warnings []plan.Finding
	for _, field := range optional {
		if !it.Model.Honours(field) && Given(it, field) {
			warnings = append(warnings, plan.Say("no-place-in-model", "%s was not used: the %s model has no place for it.", field, it.Model).
				Warning("Clear it for this item, or choose a Model that uses it."))
		}
	}
	return warnings
}

// Given reports whether an input was given a value that asks for more than its default does.
func Given(it *plan.Item, field plan.Field) bool {
	if i := slices.Index(costFields[:], field); i >= 0 {
		return anyPositive(Costs(it)[i])
	}
	switch field {
	case plan.FieldCorrelation:
		return len(it.Correlations) > 0
	case plan.FieldFillRateTarget:
		return it.FillRateTarget.Set
	case plan.FieldLowestFillRate:
		return it.LowestFillRate.Value > 0
	case plan.FieldBackorderShare:
		return it.BackorderShare.Or(1) != 1
	case plan.FieldSalvageValue:
		return it.SalvageValue.Set
	case plan.FieldClosingBackorderCost:
		return it.ClosingBackorderCost.Set
	case plan.FieldLeadTime:
		return it.LeadTime > 0 || it.LeadFraction > 0
	case plan.FieldLeadTimeStdDev:
		return it.LeadTimeStdDev > 0
	case plan.FieldAfterLast:
		return it.AfterLast == plan.Continues
	case plan.FieldMaximumOrder:
		return it.MaximumOrder.Set
	case plan.FieldStockLimit:
		return it.StockLimit.Set
	case plan.FieldKeepAtLeast:
		return it.KeepAtLeast > 0
	case plan.FieldShelfLife:
		return it.ShelfLife > 0
	case plan.FieldPriceBreaks:
		return len(it.PriceBreaks) > 0
	case plan.FieldMinimumOrder:
		return it.MinimumOrder > 0
	case plan.FieldPackSize:
		return it.PackSize > 0
	case plan.FieldUncertainty:
		return it.Uncertainty != "" && it.Uncertainty != plan.None
	case plan.FieldUncertaintySize:
		return it.UncertaintySize.Value > 0
	case plan.FieldConfidence:
		return it.Confidence.Set
	case plan.FieldEllipsoid:
		return len(it.Ellipsoids) > 0
	case plan.FieldRiskAversion:
		return it.RiskAversion.Value > 0
	case plan.FieldProfitToGiveUp:
		return it.ProfitToGiveUp.Value > 0
	case plan.FieldCurrentReorderPoint:
		return it.CurrentReorderPoint.Set
	case plan.FieldCurrentOrderUpTo:
		return it.CurrentOrderUpTo.Set
	case plan.FieldUnitStep:
		return it.UnitStep > 0
	case plan.FieldBacktestPeriods:
		return it.BacktestPeriods > 0
	}
	return true
}
