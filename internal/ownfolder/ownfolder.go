// Package ownfolder names the folder where Quadrant's commands and libraries stay when a user's own HP-UX
// has replaced those in /usr.
package ownfolder

// Programs built by the SDK have the path of Libraries in their start-up code, so these cannot change.
const (
	Root      = "/quadrant"
	Commands  = Root + "/bin"
	Libraries = Root + "/lib"
)
