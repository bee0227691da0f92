package frame

import "math/bits"

// sortRecords is a radix sort from the most significant digit down. Packed configurations agree in
// most of their bits, so each round takes its digit from the first bit in which any records differ.
func sortRecords(records, scratch []uint64, width int) {
	const fewRecords, digitBits = 12, 8
	if len(records) <= fewRecords*width {
		insertionSort(records, width)
		return
	}
	word, differing := firstDifference(records, width)
	if differing == 0 {
		return
	}
	shift := uint(max(bits.Len64(differing)-digitBits, 0)) & 63
	// For each digit, ends has first the size of its bucket, then its start, and once it is filled its end.
	var ends [1 << digitBits]int32
	for at := word; at < len(records); at += width {
		ends[uint8(records[at]>>shift)] += int32(width)
	}
	start := int32(0)
	for digit, size := range ends {
		ends[digit] = start
		start += size
	}
	for at := 0; at < len(records); at += width {
		end := &ends[uint8(records[at+word]>>shift)]
		for i, value := range records[at : at+width] {
			scratch[int(*end)+i] = value
		}
		*end += int32(width)
	}
	copy(records, scratch)
	start = 0
	for _, end := range ends {
		if int(end-start) > width {
			sortRecords(records[start:end], scratch[start:end], width)
		}
		start = end
	}
}

// firstDifference returns the first word in which any records differ, and the bits that do.
func firstDifference(records []uint64, width int) (word int, differing uint64) {
	for word = range width {
		for at := word + width; at < len(records); at += width {
			differing |= records[at] ^ records[word]
		}
		if differing != 0 {
			break
		}
	}
	return word, differing
}

func insertionSort(records []uint64, width int) {
	for next := width; next < len(records); next += width {
		for at := next; at > 0 && less(records[at:at+width], records[at-width:at]); at -= width {
			for i := at; i < at+width; i++ {
				records[i], records[i-width] = records[i-width], records[i]
			}
		}
	}
}

func less(a, b []uint64) bool {
	for i, word := range a {
		if word != b[i] {
			return word < b[i]
		}
	}
	return false
}
