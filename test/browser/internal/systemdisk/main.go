// Command systemdisk writes the image of a whole HP-UX disk for the browser's tests. It reads the files as a JSON
// object in the notation of volumetest.Tree.
package main

import (
	"encoding/json"
	"log"
	"os"

	"github.com/quadrant-emu/quadrant/internal/testkit/disktest"
)

func main() {
	var files map[string]string
	if err := json.NewDecoder(os.Stdin).Decode(&files); err != nil {
		log.Fatal(err)
	}
	if _, err := os.Stdout.Write(disktest.SystemDisk(disktest.From(files))); err != nil {
		log.Fatal(err)
	}
}
