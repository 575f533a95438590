package read

import (
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/bind"
	"stockdrop/workbook/internal/cells/cellstest"
	"stockdrop/workbook/internal/delimited"
	"stockdrop/workbook/internal/read/index"
)

func seeds() (drawings []string) {
	for _, e := range slices.Concat(layouts, demands, schedules, unnamedSheets(), periodColumns(), monthNumbers(), demandExports(), itemExports(),
		blocks, pivotTables, settingsBlocks, parts, periodHeadings, wideScenarios, ledgers, evidence, ruledExamples, dated, buying) {
		if len(e.drawing) < 1000 {
			drawings = append(drawings, e.drawing)
		}
	}
	return append(drawings, mixture(1), "== Demand history\nSales (EUR)\n\nno heading | 1 | x 2")
}

// FuzzWorkbook changes the drawing of a workbook, and so its layout and values. Package cells fuzzes the XML beneath.
func FuzzWorkbook(f *testing.F) {
	for _, drawing := range seeds() {
		f.Add(drawing)
	}
	f.Add(untilJanuary + nextFile + past + "Item | Date | Qty\nA | @2027-01-04 | -6\nA | @2027-02-01 | -2")
	f.Fuzz(survives)
}

// TestSurvivesScrambledWorkbooks swaps whole cells and rows among the examples, which a fuzzer of bytes seldom does.
func TestSurvivesScrambledWorkbooks(t *testing.T) {
	drawings := seeds()
	lines := strings.Split(strings.Join(drawings, "\n"), "\n")
	texts := strings.Split(strings.Join(lines, "|"), "|")
	for seed := range uint64(400) {
		m := mixer{Rand: rand.New(rand.NewPCG(seed, 11))}
		rows := strings.Split(oneOf(m, drawings...)+"\n"+oneOf(m, "", oneOf(m, drawings...), zeros), "\n")
		for range 1 + m.IntN(4) {
			at := m.IntN(len(rows))
			row := strings.Split(rows[at], "|")
			row[m.IntN(len(row))] = oneOf(m, "", oneOf(m, texts...), oneOf(m, texts...))
			rows[at] = oneOf(m, strings.Join(row, "|"), strings.Join(row, "|"), oneOf(m, lines...), rows[at]+"\n"+rows[at])
		}
		survives(t, strings.Join(rows, "\n"))
	}
}

// TestSurvivesAnyExamplesAsOneJob joins tables that were never meant to meet.
func TestSurvivesAnyExamplesAsOneJob(t *testing.T) {
	drawings := seeds()
	for seed := range uint64(80) {
		m := mixer{Rand: rand.New(rand.NewPCG(seed, 12))}
		first := m.IntN(len(drawings))
		near := drawings[min(first+m.IntN(4), len(drawings)-1)]
		survives(t, drawings[first]+nextFile+near+nextFile+oneOf(m, zeros, oneOf(m, drawings...)))
	}
}

// nextFile parts the drawings of the workbooks of one job.
const nextFile = "\n#\n"

// survives reads any drawing twice, and checks what must hold for all.
func survives(t *testing.T, drawing string) {
	defer func() {
		if panicked := recover(); panicked != nil {
			t.Errorf("%v\n%s\n%s", panicked, drawing, debug.Stack())
		}
	}()
	var files []bind.File
	for part := range strings.SplitSeq(drawing, nextFile) {
		files = append(files, bind.File{Content: cellstest.Workbook(part).Zip(t)})
	}
	job, err := bind.Gather(files...)
	if err != nil {
		return
	}
	pkg, err := job.Bind(t.Context(), delimited.Hints{})
	if err != nil {
		return
	}
	book, err := Read(t.Context(), pkg, Options{Today: today})
	if err != nil {
		return
	}
	if book.Len() == 0 && !slices.ContainsFunc(book.Problems, func(p plan.Finding) bool { return p.Severity == plan.Error }) {
		t.Error("there are no items, and no error says why")
	}
	for i := range book.Len() {
		e := book.Entry(i)
		e.Locate(plan.Finding{Field: plan.FieldDemand, Period: 1})
		e.Facts()
		if it := e.Item; !e.Failed() && (len(it.Scenarios)+len(it.Forecast)+len(it.History) == 0 || it.Horizon() > 2*index.MaxPeriods) {
			t.Errorf("%s passed without a usable demand", describe(it))
		}
	}
	items, problems := outcome(book)
	again, _ := Read(t.Context(), pkg, Options{Today: today})
	if itemsAgain, problemsAgain := outcome(again); !slices.Equal(items, itemsAgain) || !slices.Equal(problems, problemsAgain) {
		t.Errorf("a second reading differs:\n%s\n%s", strings.Join(problems, "\n"), strings.Join(problemsAgain, "\n"))
	}
}
