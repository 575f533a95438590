// Package acceptance holds the tests and benchmarks that run the real stockdrop binary
// against a drop folder. The benchmarks are run with
//
//	go test -run NONE -bench . ./watch/internal/acceptance
package acceptance
