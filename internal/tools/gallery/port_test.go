package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestEveryDescriptionIsSound(t *testing.T) {
	recipes, _ := filepath.Glob("../../../assets/ports/*.port")
	if len(recipes) == 0 {
		t.Fatal("there are no recipes")
	}
	for _, recipe := range recipes {
		var p port
		file := strings.TrimSuffix(recipe, "port") + "json"
		if err := p.describe(file); err != nil {
			t.Errorf("%s: %v", file, err)
		}
		for _, s := range p.Exhibits {
			if len(s.Picture) > 9 || slices.ContainsFunc(s.Picture, func(line string) bool { return utf8.RuneCountInString(line) > 32 }) {
				t.Errorf("the picture of %s does not fit its card", s.Name)
			}
		}
	}
}
