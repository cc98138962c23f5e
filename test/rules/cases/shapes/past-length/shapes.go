package pastlength

func pastCapacity() []int {
	window := make([]int, 2, 4)
	return window[:5] // want past-length
}

func pastLiteral() []int {
	digits := []int{1, 2, 3}
	end := 4
	return digits[1:end] // want past-length
}

func startPastLength() []int {
	window := make([]int, 2, 4)
	return window[3:] // want past-length
}

func narrowed() int {
	digits := []int{1, 2, 3}
	head := digits[:2]
	return head[2] // want past-length
}

func appendedOnce() int {
	digits := make([]int, 0, 4)
	digits = append(digits, 1)
	return digits[1] // want past-length
}

func rowsNeverMade(n int) [][]int {
	grid := make([][]int, n)
	for row := range grid {
		grid[row][0] = 1 // want past-length
	}
	return grid
}

func atLengthMade(n int) []int {
	counts := make([]int, n)
	counts[n] = 1 // want past-length
	return counts
}

func belowLengthMade(n int) []int {
	counts := make([]int, n)
	n--
	counts[n] = 1
	return counts
}
