package importer

// This file saves what can be saved of a damaged archive.

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// salvageOffer ends the message of a refusal that Options.Salvage would avoid. The page looks for it too.
const salvageOffer = " before the damage can be salvaged"

// CanSalvage reports whether an import that has failed would bring some files with Options.Salvage.
func CanSalvage(err error) bool {
	refusal, refused := errors.AsType[*Refusal](err)
	return refused && strings.HasSuffix(refusal.Message, salvageOffer)
}

// salvage takes the error that ended the reading of an archive, and the entries that came before it.
// It returns nil if the import is to go on with those.
func (u *unpacking) salvage(entries []entry, err error) error {
	refusal, refused := errors.AsType[*Refusal](err)
	if !refused || refusal.Reason != Damaged || CanSalvage(err) {
		return err
	}
	count := 0
	for _, e := range slices.Concat(entries, slices.Concat(u.further...)) {
		if e.data != nil {
			count++
		}
	}
	files := fmt.Sprintf("%d whole files", count)
	switch count {
	case 0:
		return err
	case 1:
		files = "1 whole file"
	}
	if !u.options.Salvage {
		return refuse(Damaged, "%v; the %s%s", err, files, salvageOffer)
	}
	u.warn("Salvaged %s, which may not be all, nor sound: %v.", files, err)
	return nil
}
