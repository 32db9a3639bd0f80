package graph

import (
	"errors"
	"reflect"
	"strings"
	"testing"
)

type item struct {
	name     string           `save:"name"`
	data     []byte           `save:"data"`
	numbers  [2]int16         `save:"numbers"`
	ratio    float32          `save:"ratio"`
	next     *item            `save:"next"`
	children map[uint32]*item `save:"children"`
	payload  any              `save:"payload"`
	cache    func()           `save:"-"`
}

var codec = Codec{Dynamic: map[string]reflect.Type{"item": reflect.TypeFor[*item](), "flag": reflect.TypeFor[bool]()}}

func sample() *item {
	shared := &item{name: "shared", payload: true, children: map[uint32]*item{}}
	root := &item{name: "\xff", data: []byte{1}, numbers: [2]int16{-1, 2}, ratio: 0.5, payload: shared}
	root.children, shared.next = map[uint32]*item{1: shared, 2: nil}, root
	return root
}

func TestRoundTripKeepsSharing(t *testing.T) {
	data, err := codec.Encode(sample())
	got := &item{cache: func() {}}
	if err = errors.Join(err, codec.Decode(data, got)); err != nil {
		t.Fatal(err)
	}
	if got.payload != got.children[1] || got.children[1].next != got || got.cache == nil {
		t.Errorf("pointers or unsaved fields changed: %+v", got)
	}
	got.cache, got.children[1].data = nil, nil
	if !reflect.DeepEqual(got, sample()) {
		t.Errorf("got %+v", got)
	}
}

func TestFieldsMayBeAddedAndRenamedButNotRemoved(t *testing.T) {
	type older struct {
		b int8 `save:"second"`
	}
	type newer struct {
		a       int64 `save:"first"`
		renamed int64 `save:"second"`
	}
	data, _ := codec.Encode(&older{b: -3})
	var got newer
	if err := codec.Decode(data, &got); err != nil || got != (newer{a: 0, renamed: -3}) {
		t.Errorf("got %+v, %v", got, err)
	}
	data, _ = codec.Encode(&got)
	if err := codec.Decode(data, &older{}); !errors.Is(err, ErrUnknown) {
		t.Errorf("err = %v", err)
	}
}

func TestCodeMayBeRearrangedUnderAFormat(t *testing.T) {
	type older struct {
		n    int    `save:"n"`
		back *older `save:"back"`
	}
	type part struct {
		n int `save:"n"`
	}
	type newer struct {
		back *part `save:"back"`
		part part  `save:"*"`
	}
	before, after := &older{n: 5}, &newer{}
	before.back = before
	c := Codec{StandIns: map[reflect.Type]StandIn{reflect.TypeFor[*part](): {
		As: reflect.TypeOf(after), Save: func(any) any { return after }, Load: func(v any) any { return &v.(*newer).part },
	}}}
	data, _ := c.Encode(before)
	if err := c.Decode(data, after); err != nil || after.back != &after.part || after.part.n != 5 {
		t.Fatalf("got %+v, %v", after, err)
	}
	data, _ = c.Encode(after)
	if again := new(older); c.Decode(data, again) != nil || again.back != again || again.n != 5 {
		t.Errorf("the older code reads %+v", again)
	}
	if lost := c.Survey(reflect.TypeOf(after)).Schema.Lost(c.Survey(reflect.TypeOf(before)).Schema); lost != nil {
		t.Errorf("the schema loses %q", lost)
	}
}

func TestSchemaFindsWhatCannotBeSaved(t *testing.T) {
	type part struct{ N int }
	type bad struct {
		F       func() `save:"F"`
		Whole   part   `save:"Whole"`
		Pointer *part  `save:"Pointer"`
	}
	// N has no tag, F is a function, and Pointer may point at Whole.
	if faults := (&Codec{}).Survey(reflect.TypeFor[*bad]()).Faults; len(faults) != 3 {
		t.Errorf("faults = %q", faults)
	}
	if _, err := codec.Encode(&item{payload: 3}); err == nil {
		t.Error("an unlisted dynamic type was saved")
	}
}

func TestSchemasAreComparedByStoredNames(t *testing.T) {
	const older = "root *{a}\na.next *{a}\na.parts []{b}\na.spare {b}\nb.n int\ndynamic:b *{b}\n"
	for _, c := range []struct{ change, to, lost string }{
		{"b.n int", "b.n int\nb.added uint", ""},
		{"b.n int", "b.n uint", "b.n int"},
		{"b.n int", "b.m int", "b.n int"},
		{"dynamic:b", "dynamic:c", "dynamic:b *{b}"},
		{"a.spare {b}", "a.spare {c}\nc.n int", "b as a structure of its own"},
	} {
		lost := ParseSchema(strings.Replace(older, c.change, c.to, 1)).Lost(ParseSchema(older))
		if strings.Join(lost, ",") != c.lost {
			t.Errorf("%q to %q loses %q, want %q", c.change, c.to, lost, c.lost)
		}
	}
	moved := strings.NewReplacer("{b}", "{other.B}", "b.n", "other.B.n").Replace(older)
	if lost := ParseSchema(moved).Lost(ParseSchema(older)); lost != nil {
		t.Errorf("moving a type loses %q", lost)
	}
}

func FuzzDecode(f *testing.F) {
	data, _ := codec.Encode(sample())
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		var got item
		if codec.Decode(data, &got) == nil {
			if _, err := codec.Encode(&got); err != nil {
				t.Errorf("what was decoded cannot be encoded: %v", err)
			}
		}
	})
}
