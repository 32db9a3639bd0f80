package kernel

// sysLinker is Quadrant's own call, through which its dld.sl asks for the linking.
const sysLinker = 1000

func sysQuadrantLink(t *thread, a args) (uint32, error) {
	request, addr := a.uint(0), a.pointer(1)
	m := t.p.memory
	t.budget -= sliceBudget / 20
	defer m.recount()
	return t.k.loader.Call(m.program, m.space, t.p.loaderFiles(), request, addr)
}
