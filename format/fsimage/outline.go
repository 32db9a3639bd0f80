package fsimage

import (
	"compress/flate"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/quadrant-emu/quadrant/internal/wire"
)

const outlineMagic = "QUADOUT\n"

// An outline keeps each kind of value together, which compresses best.
const (
	ofAttributes = iota
	ofSizes
	ofSpans
	ofNames
	ofNumbers
	columnCount
)

// What an outline says of each ChunkSize of a file. A chunk that came before is firstRepeat plus its number.
const (
	hole = iota
	nextChunk
	firstRepeat
)

// mostSpans bounds what a small outline can make a reader allocate.
const mostSpans = MaxViewSize / ChunkSize

// Outline returns the index of an image that [Build] or [BuildRemote] wrote, without the hashes of its
// chunks, which are most of its size.
func (m *Image) Outline() []byte {
	var columns [columnCount]wire.Writer
	numbers := make(map[Hash]int, len(m.Chunks))
	for _, inode := range m.Inodes {
		attributes := &columns[ofAttributes]
		for _, v := range [...]uint32{inode.Mode, inode.UID, inode.GID, inode.Rdev} {
			attributes.Uint32(v)
		}
		attributes.Uint(uint64(inode.Mtime))
		attributes.String(inode.Target)
		columns[ofSizes].Uint(uint64(inode.Size))
		for index, rest := int64(0), inode.Extents; index*ChunkSize < inode.Size; index++ {
			span := hole
			if len(rest) > 0 && rest[0].Index == index {
				if number, seen := numbers[rest[0].Chunk.Hash]; seen {
					span = firstRepeat + number
				} else {
					span, numbers[rest[0].Chunk.Hash] = nextChunk, len(numbers)
				}
				rest = rest[1:]
			}
			columns[ofSpans].Count(span)
		}
	}
	var previous Entry
	for _, entry := range m.Entries {
		columns[ofNames].String(entry.Name)
		columns[ofNumbers].Count(entry.Dir - previous.Dir)
		columns[ofNumbers].Int(int64(entry.Inode - previous.Inode))
		previous = entry
	}

	sum := sha256.Sum256(m.index)
	body := wire.Writer{Data: sum[:]}
	body.Count(len(m.Inodes))
	body.Count(len(m.Entries))
	for _, column := range columns {
		body.String(string(column.Data))
	}
	var b builder
	b.compressor, _ = flate.NewWriter(nil, flate.BestCompression) // only a bad level fails
	return b.seal(outlineMagic, body.Data)
}

// OpenOutline is [OpenRemote] for what [Image.Outline] returned. The first read of any data calls fetchIndex
// with the SHA-256 of the index; after a failure, so does the next. The image has no index of its own,
// and its chunks go by hashes that only stand for the true ones.
func OpenOutline(data []byte, fetchIndex func(Hash) ([]byte, error), fetch func(Hash) ([]byte, error)) (*Image, error) {
	body, _, err := unseal(outlineMagic, data)
	if err != nil {
		return nil, err
	}
	o := &outline{fetchIndex: fetchIndex}
	m := &Image{outline: o}
	if !m.decodeOutline(wire.NewReader(body)) {
		return nil, fmt.Errorf("%w: its outline does not describe a tree", ErrDamaged)
	}
	o.count = len(m.Chunks)
	m.fetch = func(standIn Hash) ([]byte, error) {
		hash, err := o.trueHash(standIn)
		if err != nil {
			return nil, err
		}
		return fetch(hash)
	}
	return m, nil
}

func (m *Image) decodeOutline(r *wire.Reader) bool {
	copy(m.outline.sum[:], r.Raw(len(Hash{})))
	m.Inodes, m.Entries = make([]Inode, r.Uint(MaxNames+1)), make([]Entry, r.Uint(MaxNames))
	var columns [columnCount]*wire.Reader
	for i := range columns {
		columns[i] = wire.NewReader(r.Raw(r.Count(1)))
	}
	var spans int64
	for i := range m.Inodes {
		a := columns[ofAttributes]
		m.Inodes[i] = Inode{
			Mode: uint32(a.Uint(0xffff)), UID: a.Uint32(), GID: a.Uint32(), Rdev: a.Uint32(),
			Mtime: int64(a.Uint(maxTime)), Target: a.String(maxTarget), Size: int64(columns[ofSizes].Uint(maxFileSize)),
		}
		if spans += (m.Inodes[i].Size + ChunkSize - 1) / ChunkSize; !m.Inodes[i].valid() || spans > mostSpans {
			return false
		}
	}
	if !m.decodeSpans(columns[ofSpans], int(spans)) {
		return false
	}
	var previous Entry
	for i := range m.Entries {
		numbers := columns[ofNumbers]
		previous = Entry{
			Name: columns[ofNames].String(maxName), Dir: previous.Dir + int(numbers.Uint(MaxNames)), Inode: previous.Inode + int(numbers.Int()),
		}
		if m.Entries[i] = previous; previous.Inode < 0 {
			return false
		}
	}
	done := r.Done()
	for _, column := range columns {
		done = done && column.Done()
	}
	return done && m.isTree()
}

func (m *Image) decodeSpans(r *wire.Reader, count int) bool {
	// With room for all, a chunk never moves.
	m.Chunks, m.byHash = make([]Chunk, 0, count), make(map[Hash]*Chunk, count)
	extents := make([]Extent, 0, count)
	for i := range m.Inodes {
		inode, first := &m.Inodes[i], len(extents)
		for index := int64(0); index*ChunkSize < inode.Size; index++ {
			size := int(min(ChunkSize, inode.Size-index*ChunkSize))
			number := int(r.Uint(uint64(firstRepeat+len(m.Chunks)-1))) - firstRepeat
			switch number + firstRepeat {
			case hole:
				continue
			case nextChunk:
				number = len(m.Chunks)
				m.Chunks = append(m.Chunks, Chunk{Hash: m.outline.standIn(number), Size: size})
				m.byHash[m.Chunks[number].Hash] = &m.Chunks[number]
			}
			if m.Chunks[number].Size != size {
				return false
			}
			extents = append(extents, Extent{Index: index, Chunk: &m.Chunks[number]})
		}
		inode.Extents = extents[first:len(extents):len(extents)]
	}
	return true
}

type outline struct {
	sum        Hash // of the index
	count      int  // of the chunks
	fetchIndex func(Hash) ([]byte, error)

	lock   sync.Mutex
	chunks []Chunk // the true ones, once the index has come
}

// standIn is the index's sum, with a chunk's number in place of its first bytes.
func (o *outline) standIn(number int) Hash {
	hash := o.sum
	binary.BigEndian.PutUint32(hash[:], uint32(number))
	return hash
}

func (o *outline) trueHash(standIn Hash) (Hash, error) {
	o.lock.Lock()
	defer o.lock.Unlock()
	if o.chunks == nil {
		index, err := o.fetchIndex(o.sum)
		if err != nil {
			return Hash{}, err
		}
		whole, _, err := openIndex(index)
		if err != nil || sha256.Sum256(index) != o.sum || len(whole.Chunks) != o.count {
			return Hash{}, fmt.Errorf("%w: its index is not the one that its outline names", ErrDamaged)
		}
		o.chunks = whole.Chunks
	}
	return o.chunks[binary.BigEndian.Uint32(standIn[:])].Hash, nil
}

// contentHash returns the hash that a chunk's content must have. The chunk has been fetched.
func (m *Image) contentHash(hash Hash) Hash {
	if owner := m.owners[hash]; owner != nil {
		return owner.Image.contentHash(hash)
	}
	if m.outline != nil {
		hash, _ = m.outline.trueHash(hash) // fetching has brought the index
	}
	return hash
}
