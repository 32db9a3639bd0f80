package profile

// Folder is where an image has the profiles that it ships.
const Folder = "/usr/lib/profiles"

// A Library is where one engine finds and keeps profiles. Its functions may block, as they run on other goroutines,
// and have no errors: whatever fails, only a hint is lost.
type Library struct {
	// Sources return the stored form of the profile of that name, or nil. What a later one says counts for more.
	Sources []func(name string) []byte
	// Keep stores a profile. It may be nil.
	Keep func(name string, data []byte)

	kept chan struct{} // closed when the latest call of Keep has returned
}

// Recall begins to gather what the sources know. The channel gets one value.
func (l *Library) Recall(name string) <-chan Profile {
	result := make(chan Profile, 1)
	go func() {
		known := Profile{}
		for _, source := range l.Sources {
			if p, err := Decode(source(name)); err == nil {
				known.Merge(p)
			}
		}
		result <- known
	}()
	return result
}

// Save begins to store a profile, after those that were saved before it.
func (l *Library) Save(name string, p Profile) {
	data, before, done := p.Encode(), l.kept, make(chan struct{})
	l.kept = done
	go func() {
		if before != nil {
			<-before
		}
		l.Keep(name, data)
		close(done)
	}()
}

// Wait returns when all has been stored.
func (l *Library) Wait() {
	if l.kept != nil {
		<-l.kept
	}
}
