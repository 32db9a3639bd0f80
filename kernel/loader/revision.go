package loader

// SDKRevision tells whose headers the program was compiled with; see som.File.SDKRevision.
func (p *Process) SDKRevision() int { return p.program().image.SDKRevision() }
