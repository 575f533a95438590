package acceptance

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// residentMB returns a line of a process's memory figures, such as VmRSS or its peak, VmHWM.
func (p *process) residentMB(figure string) float64 {
	_, rest, _ := strings.Cut(read(fmt.Sprintf("/proc/%d/status", p.Process.Pid)), figure+":")
	var kB float64
	must(fmt.Sscan(rest, &kB))
	return kB / 1024
}

// processorTime returns how long a process's own threads have run.
func (p *process) processorTime() (total time.Duration) {
	for _, thread := range must(filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", p.Process.Pid))) {
		var ran int64
		must(fmt.Sscan(read(thread), &ran))
		total += time.Duration(ran)
	}
	return total
}

// warmWatcher returns a watcher that has answered one workbook.
func warmWatcher(b *testing.B) (p *process, dir string) {
	dir = b.TempDir()
	p = watch(b, dir, "--sample")
	p.awaitOutput(b, "Its result is")
	return p, dir
}

// BenchmarkFiveHundredAtOnce times 500 small workbooks, and follows the watcher's memory.
func BenchmarkFiveHundredAtOnce(b *testing.B) {
	binary()
	for b.Loop() {
		p, dir := warmWatcher(b)
		b.ReportMetric(p.residentMB("VmRSS"), "MB-after-000")
		for i := range 500 {
			write(b, sample, dir, fmt.Sprintf("plan %d.xlsx", i))
		}
		for _, done := range []int{100, 300, 500} {
			await(b, "answers", func() bool { return count(dir, "results") > done })
			b.ReportMetric(p.residentMB("VmRSS"), fmt.Sprint("MB-after-", done))
		}
		b.ReportMetric(p.residentMB("VmHWM"), "MB-peak")
		b.StopTimer()
		for i := range 500 {
			wantAnswer(b, dir, fmt.Sprint("plan ", i))
		}
		b.StartTimer()
	}
}

// BenchmarkLatency times a small workbook from its last byte to its result.
func BenchmarkLatency(b *testing.B) {
	_, dir := warmWatcher(b)
	for done := 1; b.Loop(); done++ {
		write(b, sample, dir, "plan.xlsx")
		await(b, "the answer", func() bool { return count(dir, "results") > done })
	}
}

// BenchmarkIdle measures the share of one core that a watcher takes over 30 seconds with nothing to do.
func BenchmarkIdle(b *testing.B) {
	p, _ := warmWatcher(b)
	before := p.processorTime()
	for b.Loop() {
		time.Sleep(30 * time.Second)
	}
	b.ReportMetric(100*float64(p.processorTime()-before)/float64(b.Elapsed()), "%-of-a-core")
}
