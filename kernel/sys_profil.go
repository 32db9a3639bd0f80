package kernel

func sysProfil(t *thread, a args) (uint32, error) {
	addr, size, offset, scale := a.pointer(0), a.size(1), a.size(2), a.uint(3)
	t.p.profile = profile{}
	if scale > 1 {
		t.p.profile = profile{addr, size, offset, scale}
	}
	return 0, nil
}
