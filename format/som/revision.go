package som

import "fmt"

// SDKMark is the version string that `quadrant cc` puts in all that it links. Its number rises
// whenever the SDK's headers correct a number that programs have built in.
const SDKMark = "@(#)Quadrant SDK revision 2"

// SDKRevision tells whose headers a file was compiled with: 0 for HP's, and otherwise the revision
// of Quadrant's SDK. Revision 1 left no mark, and is known by its layout.
func (f *File) SDKRevision() int {
	if !f.ownLayout {
		return 0
	}
	for _, version := range f.Versions {
		var revision int
		if _, err := fmt.Sscanf(version, "@(#)Quadrant SDK revision %d", &revision); err == nil {
			return revision
		}
	}
	return 1
}

// hasOwnLayout recognises the work of Write. HP's linker always adds subspaces for the unwind
// tables, the millicode and the global pointer.
func (h *fileHeader) hasOwnLayout() bool {
	return h.Spaces.Count == 2 && h.Subspaces.Count == bssSubspace+1 && h.Time == [2]uint32{}
}
