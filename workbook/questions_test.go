package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/opc/opctest"
)

// answer fills in the Questions sheet of a result as a planner would, by the Value or else the Heading of each row.
func answer(t *testing.T, result []byte, answers map[string]string) []byte {
	t.Helper()
	f := reopened(t, result)
	rows, err := f.GetRows("Questions")
	opctest.Must(t, err)
	lists, err := f.GetDataValidations("Questions")
	opctest.Must(t, err)
	offered := map[string]string{}
	for _, list := range lists {
		offered[list.Sqref] = list.Formula1
	}
	for i, row := range rows {
		if len(row) < 3 || answers[row[2]] == "" {
			continue
		}
		cell := fmt.Sprint("G", i+1)
		if !strings.Contains(offered[cell], answers[row[2]]) {
			t.Errorf("%s offers %s", cell, offered[cell])
		}
		opctest.Must(t, f.SetCellValue("Questions", cell, answers[row[2]]))
	}
	filled, err := f.WriteToBuffer()
	opctest.Must(t, err)
	return filled.Bytes()
}

func TestAnswersInTheResultHoldFromThenOn(t *testing.T) {
	export := "Date,Item,Zork,Qty\n"
	for month := range 12 {
		export += fmt.Sprintf("2026-%02[1]d-01,A,p,10\n2026-%02[1]d-01,A,q,90\n", month+1)
	}
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	member, err := archive.Create("moves.csv")
	opctest.Must(t, err)
	_, err = member.Write([]byte(export))
	opctest.Must(t, err)
	opctest.Must(t, archive.Close())

	const settings = "== Settings\nHolding cost | 1\nShortage cost | 9\nSensitivity | no\nPeriods | 2\n"
	solve := func(name string, input []byte, standing string) (outcome Outcome, result []byte, mean float64) {
		outcome, result = answered(t, input, Options{Name: name, Now: time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC), Standing: cellstest.Workbook(standing).Zip(t), Each: func(r plan.Result) { mean = r.Demand.Mean[0] }})
		return outcome, result, mean
	}
	for name, input := range map[string][]byte{"moves.csv": []byte(export), "moves.zip": zipped.Bytes()} {
		outcome, result, _ := solve(name, input, settings)
		if outcome.Questions != 2 || !strings.HasPrefix(outcome.Digest, "Answer 2 questions first. Order") || reopened(t, result).GetSheetName(0) != "Questions" {
			t.Fatalf("%s: %d questions, and the mail %s", name, outcome.Questions, outcome.Digest)
		}
		if outcome, _, _ = solve("result.xlsx", result, settings); outcome.Questions != 2 {
			t.Errorf("%s: the best guesses were taken for answers", name)
		}
		result = answer(t, result, map[string]string{"p": "demand", "q": "ignore"})
		for range 2 { // the second time, only the Columns sheet has them
			var mean float64
			outcome, result, mean = solve("result.xlsx", result, settings)
			if outcome.Questions != 0 || mean < 9 || mean > 11 || slices.Contains(reopened(t, result).GetSheetList(), "Questions") {
				t.Fatalf("%s: %d questions are left, and the mean is %v", name, outcome.Questions, mean)
			}
		}
		rows, err := reopened(t, result).GetRows("Columns")
		opctest.Must(t, err)
		standing := settings + "== Columns"
		for _, row := range rows {
			standing += "\n" + strings.Join(row, " | ")
		}
		if outcome, _, mean := solve("later.csv", []byte(export), standing); outcome.Questions != 0 || mean > 11 {
			t.Errorf("%s: with the rows in the standing workbook, %d questions are left, and the mean is %v", name, outcome.Questions, mean)
		}
	}
}
