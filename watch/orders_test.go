package watch

import (
	"strings"
	"testing"
	"time"
)

// sent returns the order files of the answer to book("send").
func sent(stem string) files {
	return files{"orders/" + stem + ".day.Acme.purchase-order.xlsx": "to Acme", "orders/" + stem + ".day.purchase-orders.csv": "all"}
}

func TestOrderFilesAreNeverTakenAndGoWithTheirResult(t *testing.T) {
	withRig(t, func(r *rig) {
		copied := files{"plan.day.Acme.purchase-order.xlsx": book("one")}
		r.write("plan.xlsx", book("send"))
		r.write("plan.day.Acme.purchase-order.xlsx", book("one"))
		stop := r.start()
		r.pass(time.Minute)
		r.want(answered("send").and(sent("plan")).and(copied))
		r.wantStatus("it is an order file")
		if status := r.read("status.txt"); strings.Contains(status, "orders/") {
			r.Errorf("the folder of order files is listed: %s", status)
		}
		stop()
		r.pass(2 * day)
		r.configure("keep_results_days = 1")
		r.serveOnce()
		r.want(files{"archive/plan.xlsx": book("send")}.and(copied))
	})
}
