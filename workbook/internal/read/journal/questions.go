package journal

import (
	"slices"

	"stockdrop/solver/plan"
	"stockdrop/workbook/internal/input"
)

// Ignore is the answer that leaves out a sheet, a column or the rows with a code.
const Ignore = "ignore"

// maxQuestions is how many are kept about one workbook.
const maxQuestions = 200

// Ask keeps a finding together with the questions whose answers would end it.
func (j *Journal) Ask(f plan.Finding, questions ...input.Question) {
	j.Report(j.Pose(f, questions...))
}

// Pose keeps questions, and returns their finding with a fix that says how to answer. A second question about one thing only adds its answers.
func (j *Journal) Pose(f plan.Finding, questions ...input.Question) plan.Finding {
	var guesses []Rule
	for _, q := range questions {
		if q.Guess != "" && (q.Guess != Ignore || q.Value != "" || q.Weight == questions[0].Weight && len(guesses) == 0) {
			guesses = append(guesses, Rule{Sheet: q.Sheet, Heading: q.Heading, Value: q.Value, Means: q.Guess})
		}
		switch asked, fresh := j.askedLike(q); {
		case asked != nil:
			asked.Answers = slices.Concat(fresh, asked.Answers)
			if asked.Guess == Ignore {
				asked.Guess, asked.Text = q.Guess, q.Text
			}
		case len(j.Account.Questions) < maxQuestions:
			j.Account.Questions = append(j.Account.Questions, q)
		}
	}
	if len(questions) > 0 && f.Fix != "" {
		f.Fix += " "
	}
	if len(guesses) > 0 {
		f.Fix += Paste("Answer on the Questions sheet. Or, if the best guess is right", guesses...)
	} else if len(questions) > 0 {
		f.Fix += "Answer on the Questions sheet."
	}
	return f
}

// Foresee keeps questions that matter only after some answer to another. One that is asked already gains their answers.
func (j *Journal) Foresee(condition string, questions []input.Question) {
	for _, q := range questions {
		switch asked, fresh := j.askedLike(q); {
		case asked != nil:
			asked.Answers = slices.Concat(asked.Answers, fresh)
		case len(j.Account.Questions) < maxQuestions:
			q.Text, q.Weight = condition+q.Text, input.IfOtherSheet
			j.Account.Questions = append(j.Account.Questions, q)
		}
	}
}

// askedLike returns the question that is kept about the same thing as q, or nil, and the answers of q that it lacks.
func (j *Journal) askedLike(q input.Question) (asked *input.Question, fresh []string) {
	at := slices.IndexFunc(j.Account.Questions, func(other input.Question) bool { return other.Subject == q.Subject })
	if at < 0 {
		return nil, nil
	}
	asked = &j.Account.Questions[at]
	return asked, slices.DeleteFunc(slices.Clone(q.Answers), func(answer string) bool { return slices.Contains(asked.Answers, answer) })
}
