package profile

import (
	"encoding/binary"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/quadrant-emu/quadrant/internal/testkit"
)

func sample() Profile {
	return Profile{
		0:  {Sum: 1, Ran: Set{0: 0x0f}, Roots: Set{0: 1}},
		70: {Sum: 0xfedcba9876543210, Ran: Set{127: 0x80}, Jumps: []Jump{{1023, -5}, {1023, 4000}}},
	}
}

func TestVersion1Opens(t *testing.T) {
	got, err := Decode(testkit.Must(os.ReadFile("testdata/version1.profile")))
	if err != nil || !reflect.DeepEqual(got, sample()) {
		t.Errorf("got %v, %v", got, err)
	}
	if again, err := Decode(sample().Encode()); err != nil || !reflect.DeepEqual(again, sample()) {
		t.Errorf("today's form gives %v, %v", again, err)
	}
	if name := Name(Sum([]uint32{0x61626364}), 3); name != "de0327b0d25d92cc-3" { // XXH64 of "abcd"
		t.Errorf("the name is %s", name)
	}
}

func TestDamageIsNoticed(t *testing.T) {
	data := sample().Encode()
	for i := range data {
		changed := slices.Clone(data)
		changed[i] ^= 0x10
		for _, bad := range [][]byte{changed, data[:i]} {
			if _, err := Decode(bad); err == nil {
				t.Fatalf("damage at byte %d is accepted", i)
			}
		}
	}
	data[len(magic)]++
	if _, err := Decode(data); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("a newer one gives %v", err)
	}
}

func TestForgeryWithRightChecksumStaysWithinLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		data := sample().Encode()
		data = data[:len(data)-sumSize-random.IntN(2)*random.IntN(20)]
		data[len(data)-1-random.IntN(20)] = byte(random.Uint32())
		p, _ := Decode(binary.LittleEndian.AppendUint64(data, xxhash.Sum64(data)))
		for _, page := range p {
			if slices.ContainsFunc(page.Jumps, func(j Jump) bool { return j.Site >= PageWords }) {
				t.Fatalf("got %v", page.Jumps)
			}
		}
	}
}

func TestSizeIsBounded(t *testing.T) {
	huge := Profile{}
	for number := range uint32(5000) {
		huge[number] = new(Page)
	}
	if p, err := Decode(huge.Encode()); err != nil || len(p) == 0 || len(p) == len(huge) {
		t.Errorf("%d pages came back: %v", len(p), err)
	}
	if _, err := Decode(make([]byte, MaxSize+1)); err == nil || !strings.Contains(err.Error(), "more than") {
		t.Errorf("got %v", err)
	}
}

func TestMerge(t *testing.T) {
	p := sample()
	p.Merge(Profile{0: {Sum: 2}, 70: {Sum: p[70].Sum, Ran: Set{1}, Jumps: []Jump{{1023, -5}, {1, 1}}}})
	want := Profile{0: {Sum: 2}, 70: {Sum: p[70].Sum, Ran: Set{0: 1, 127: 0x80}, Jumps: []Jump{{1023, -5}, {1023, 4000}, {1, 1}}}}
	if !reflect.DeepEqual(p, want) {
		t.Errorf("got %v and %v", p[0], p[70])
	}
}
