package exhibit

// This file holds a manifest to its JSON Schema, and words the result for a curator.

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"
)

const schemaName = "exhibit.schema.json"

// Schema is the JSON Schema of a manifest. Each description in it completes "it must be".
//
//go:embed exhibit.schema.json
var Schema []byte

func compileSchema() (*jsonschema.Schema, error) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema))
	if err != nil {
		return nil, err
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(schemaName, document); err != nil {
		return nil, err
	}
	return compiler.Compile(schemaName)
}

// A fault is a broken rule, as the rest of a sentence that begins with its place.
type fault struct{ place, predicate string }

func (d *Draft) validate() error {
	schema, err := compileSchema()
	if err != nil {
		return err
	}
	var invalid *jsonschema.ValidationError
	if err := schema.Validate(d.value); !errors.As(err, &invalid) {
		return err
	}
	first := slices.MinFunc(faults(schema, invalid), func(a, b fault) int {
		return cmp.Or(d.originOf(a.place).line-d.originOf(b.place).line, strings.Compare(a.place, b.place))
	})
	return d.mistake(first.place, "%s %s", cmp.Or(first.place, "the manifest"), first.predicate)
}

func faults(schema *jsonschema.Schema, invalid *jsonschema.ValidationError) (found []fault) {
	rule, place := locate(schema, invalid.InstanceLocation)
	switch broken := invalid.ErrorKind.(type) {
	case *kind.AdditionalProperties:
		for _, name := range broken.Properties {
			found = append(found, fault{member(place, name), "is not a setting" + suggest(name, rule)})
		}
	case *kind.Required:
		name := broken.Missing[0]
		found = append(found, fault{member(place, name), "is missing: it must be " + rule.Properties[name].Description})
	case *kind.PropertyNames:
		// The library gives no reliable location for these, and only env has such a rule.
		found = append(found, fault{member("env", broken.Property), "must be " + schema.Properties["env"].PropertyNames.Description})
	default:
		for _, cause := range invalid.Causes {
			found = append(found, faults(schema, cause)...)
		}
		if found == nil {
			found = append(found, fault{place, "must be " + rule.Description})
		}
	}
	return found
}

// locate returns the rule for the value at a path, and the name of its place.
func locate(rule *jsonschema.Schema, path []string) (_ *jsonschema.Schema, place string) {
	for _, step := range path {
		index, err := strconv.Atoi(step)
		if items, isList := rule.Items.(*jsonschema.Schema); isList && err == nil {
			rule, place = items, item(place, index)
			continue
		}
		others, _ := rule.AdditionalProperties.(*jsonschema.Schema)
		rule, place = cmp.Or(rule.Properties[step], others, rule), member(place, step)
	}
	return rule, place
}

// suggest offers the setting that begins as an unknown one does, or else all of them.
func suggest(name string, rule *jsonschema.Schema) string {
	const telling = 3
	known := slices.DeleteFunc(slices.Sorted(maps.Keys(rule.Properties)), func(name string) bool { return name == "$schema" })
	for _, candidate := range known {
		if len(name) >= telling && strings.EqualFold(name[:telling], candidate[:min(telling, len(candidate))]) {
			return ": did you mean " + strconv.Quote(candidate) + "?"
		}
	}
	return ": choose from " + strings.Join(known, ", ")
}

func (m *Manifest) encode() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	written := *m
	if m.noDisplay {
		written.Display = &Display{refused: true}
	}
	err := encoder.Encode(written)
	return text.Bytes(), err
}
