package plan

import (
	"encoding/json"
	"testing"
)

func TestAFindingKeepsItsCodeAndArguments(t *testing.T) {
	f := Say("late", "%s of %q is %.1f in period %d.", FieldLeadTime, "period 1", 2.25, PeriodNumber(2)).Warning("Check it.")
	if f.Problem != `Lead time of "period 1" is 2.2 in period 2.` || f.Code != "late" || f.Field != FieldLeadTime || f.Args.List()[2].Text != "2.2" {
		t.Errorf("got %+v", f)
	}
	data, err := json.MarshalIndent(f, "", " ")
	var back Finding
	if err != nil || json.Unmarshal(data, &back) != nil || back != f {
		t.Errorf("%s came back as %+v", data, back)
	}
	if got := back.Message().Labelled([]string{"Jan", "Feb"}); got != `Lead time of "period 1" is 2.2 in period 2 (Feb).` {
		t.Errorf("with labels it is %q", got)
	}
	if got := f.Message().Labelled([]string{"Jan"}); got != f.Problem {
		t.Errorf("without its label it is %q", got)
	}
}
