package main

import (
	"fmt"
	"math"
	"math/bits"
)

func main() {
	least, minusOne := math.MinInt64, -1
	fmt.Println(least/minusOne, least%minusOne, -least, least-1)
	var small int8 = -128
	fmt.Println(small/int8(minusOne), uint64(small), uint16(small), small>>7, small>>100, uint8(small)>>7)
	for _, n := range []uint{0, 31, 32, 63, 64, 200} {
		fmt.Println(int32(1)<<n, uint64(1)<<n, least>>n, 1<<n == 0)
	}
	top := uint64(math.MaxUint64)
	fmt.Println(top+1, top*top, top/3, top%10, top > 1, float64(top), float32(top), int64(top))
	huge := 1.8e19
	fmt.Println(uint64(huge), bits.OnesCount64(top), bits.Len(1024))
	fmt.Println(bits.Mul64(top, top))
}
