package frame

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDecodeGivesTheRecordsSorted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var encoder Encoder
	for range 300 {
		width := 1 + random.IntN(4)
		mask := random.Uint64() & random.Uint64() >> random.IntN(64)
		records := make([]uint64, width*random.IntN(600))
		for i := range records {
			records[i] = random.Uint64() & mask
		}
		want := slices.Concat(slices.SortedFunc(slices.Chunk(records, width), slices.Compare)...)
		got, err := Decode(nil, encoder.Encode(records, width), width)
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("width %d: got %x, %v; want %x", width, got, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	frame := new(Encoder).Encode([]uint64{1, 2, 1 << 63, 4}, 2)
	for end := range len(frame) + 1 {
		f.Add(frame[:end])
	}
	f.Add([]byte("\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01"))
	f.Fuzz(func(t *testing.T, data []byte) {
		records, err := Decode(nil, data, 2)
		if err == nil && (len(records)%2 != 0 || len(records) > 2*len(data)) {
			t.Errorf("%d bytes gave %d words", len(data), len(records))
		}
	})
}
