package exhibit

// This file takes in a curator's translations of the controls and notices. The page applies them; see web/languages.

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// textsTable has each English text with its translations, by language. A model wrote those.
//
//go:embed texts.json
var textsTable []byte

var placeholder = regexp.MustCompile(`\{\w+\}`)

func knownTexts() (table map[string]map[string]string) {
	_ = json.Unmarshal(textsTable, &table) // a test reads it
	return table
}

func baseLanguage(tag string) string {
	base, _, _ := strings.Cut(strings.ToLower(tag), "-")
	return base
}

// Texts returns a file for a curator to edit: each text, with its translation into a language if there is one, or else itself.
func Texts(language string) []byte {
	texts := map[string]string{}
	for english, translations := range knownTexts() {
		if texts[english] = translations[baseLanguage(language)]; texts[english] == "" {
			texts[english] = english
		}
	}
	var file bytes.Buffer
	encoder := json.NewEncoder(&file)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(texts) // strings into memory
	return file.Bytes()
}

func (p *packer) addTexts() error {
	m := p.Manifest
	if name, isFile := m.Texts.(string); isFile {
		data, err := m.draft.readSmall("texts", name, largestManifest/2)
		if err != nil {
			return err
		}
		file, err := parse(name, data)
		if err != nil {
			return err
		}
		if m.Texts = file.value; m.Texts == nil {
			m.Texts = name
		}
	}
	texts, isObject := m.Texts.(map[string]any)
	if !isObject && m.Texts != nil {
		return m.draft.mistake("texts", "the file must hold an object of English texts and their translations")
	}
	known := knownTexts()
	for _, english := range slices.Sorted(maps.Keys(texts)) {
		translation, isText := texts[english].(string)
		if !isText {
			return m.draft.mistake("texts", "the translation of %q must be text in quotes", english)
		}
		for _, name := range placeholder.FindAllString(translation, -1) {
			if !strings.Contains(english, name) {
				return m.draft.mistake("texts", "the translation of %q has %s, which the English lacks", english, name)
			}
		}
		if known[english] == nil {
			p.Notes = append(p.Notes, fmt.Sprintf("%q is not among the texts that --print-texts lists, so its translation may never show.", english))
		}
	}
	if base := baseLanguage(m.Language); base != "" && base != "en" && texts == nil && known["Close"][base] == "" {
		p.Notes = append(p.Notes, fmt.Sprintf("The controls stay in English: there are none in %s until --texts gives them.", m.Language))
	}
	return nil
}
