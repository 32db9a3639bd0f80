//go:build !js

package jit

import "testing"

// Where package amd64 is the host, no other test reaches wazero.
func TestUnderWazero(t *testing.T) {
	defer func(before bool) { checkedBounds = before }(checkedBounds)
	checkedBounds = true
	r := newRig(t, &Options{Eager: true})
	r.jit.translator.host = &wazeroHost{translator: &r.jit.translator}
	r.wantSum(r.start(r.text(adder(1)), 0), 1)
	r.jit.translator.evict()
	if r.wantSum(r.start(r.text(adder(2)), 0), 2); r.jit.Stats().Failures != 0 {
		t.Error(r.jit.Stats().LastFailure)
	}
}
