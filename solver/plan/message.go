package plan

import (
	"encoding/json"
	"fmt"
	"strconv"
)

// Code names a kind of finding, such as "demand-missing". Findings of one kind differ only in their arguments.
type Code string

// PeriodNumber is a period of the plan, counted from 1. As an argument of Say it can later be given the planner's label.
type PeriodNumber int

// Message is a sentence for a planner, together with what it was made of.
type Message struct {
	Code   Code   `json:"code"`
	Field  Field  `json:"field,omitempty"` // the first argument that is one
	Format string `json:"format"`
	Args   Args   `json:"args,omitzero"`
	Text   string `json:"text"`
}

// Say formats a message as fmt.Sprintf does.
func Say(code Code, format string, args ...any) Message {
	m := Message{Code: code, Format: format}
	list, recorders := make([]Arg, len(args)), make([]any, len(args))
	for i, arg := range args {
		switch v := arg.(type) {
		case PeriodNumber:
			list[i].Period = v
		case Field:
			if m.Field == "" {
				m.Field = v
			}
		}
		recorders[i] = recorder{arg, &list[i].Text}
	}
	m.Text = fmt.Sprintf(format, recorders...)
	m.Args = packed(list)
	return m
}

func (m Message) String() string { return m.Text }

// Error returns the message as a finding that stops its item.
func (m Message) Error(fix string) Finding { return m.finding(Error, fix) }

// Warning returns the message as a finding that lets its item be solved.
func (m Message) Warning(fix string) Finding { return m.finding(Warning, fix) }

func (m Message) finding(severity Severity, fix string) Finding {
	return Finding{Severity: severity, Field: m.Field, Problem: m.Text, Fix: fix, Code: m.Code, Format: m.Format, Args: m.Args}
}

// Message returns the problem of a finding.
func (f Finding) Message() Message {
	return Message{Code: f.Code, Field: f.Field, Format: f.Format, Args: f.Args, Text: f.Problem}
}

// Labelled returns the text with the planner's label after each PeriodNumber that has one, as in "period 3 (Mar 2027)".
func (m Message) Labelled(labels []string) string {
	list := m.Args.List()
	shown, changed := make([]any, len(list)), false
	for i, arg := range list {
		if arg.Period >= 1 && int(arg.Period) <= len(labels) {
			arg.Text, changed = strconv.Itoa(int(arg.Period))+" ("+labels[arg.Period-1]+")", true
		}
		shown[i] = verbatim(arg.Text)
	}
	if !changed {
		return m.Text
	}
	return fmt.Sprintf(m.Format, shown...)
}

// Arg is one argument of a message, as it was written.
type Arg struct {
	Text   string       `json:"text"`
	Period PeriodNumber `json:"period,omitempty"`
}

// Args is a list of Arg that can be compared with ==, so that a Finding can. In JSON it is an array.
type Args struct{ encoded string }

func packed(list []Arg) Args {
	if len(list) == 0 {
		return Args{}
	}
	encoded, _ := json.Marshal(list) // texts and whole numbers always encode
	return Args{string(encoded)}
}

// List returns the arguments in their order.
func (a Args) List() []Arg {
	var list []Arg
	_ = json.Unmarshal([]byte(a.encoded), &list) // only the empty list fails
	return list
}

// MarshalJSON writes the arguments as an array.
func (a Args) MarshalJSON() ([]byte, error) { return json.Marshal(a.List()) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (a *Args) UnmarshalJSON(data []byte) error {
	var list []Arg
	err := json.Unmarshal(data, &list)
	*a = packed(list)
	return err
}

// recorder formats a value, and keeps the text.
type recorder struct {
	value any
	text  *string
}

func (r recorder) Format(out fmt.State, verb rune) {
	*r.text = fmt.Sprintf(fmt.FormatString(out, verb), r.value)
	_, _ = fmt.Fprint(out, *r.text)
}

// verbatim is text that no verb changes.
type verbatim string

func (v verbatim) Format(out fmt.State, _ rune) { _, _ = fmt.Fprint(out, string(v)) }
