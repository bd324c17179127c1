package main

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"hash/fnv"
	"io"
	"log"
	"math/big"
	"os"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"
)

type Header struct {
	Magic [2]byte
	Size  uint16
}

func main() {
	rows, err := csv.NewReader(strings.NewReader("x,\"y,z\"\n1,2\n")).ReadAll()
	fmt.Println(rows, err)
	table := tabwriter.NewWriter(os.Stdout, 0, 8, 2, ' ', tabwriter.AlignRight|tabwriter.Debug)
	for _, row := range rows {
		fmt.Fprintln(table, strings.Join(row, "\t")+"\t")
	}
	table.Flush()
	number := regexp.MustCompile(`\d+`)
	fmt.Println(number.ReplaceAllStringFunc("a1 b22", func(s string) string { return strconv.Itoa(len(s)) }))
	var packed bytes.Buffer
	order := binary.BigEndian
	binary.Write(&packed, order, Header{[2]byte{1, 2}, 515})
	fmt.Println(hex.EncodeToString(packed.Bytes()), order.Uint16(packed.Bytes()))
	hash := fnv.New32a()
	io.WriteString(hash, "petz")
	logger := log.New(os.Stdout, "log: ", 0)
	logger.Println(hash.Sum32(), Header{}, strconv.FormatFloat(0.1, 'e', -1, 32))
	root := new(big.Float).SetPrec(200).SetInt64(2)
	var power big.Int
	fmt.Printf("%.40f %v\n", root.Sqrt(root), power.Lsh(big.NewInt(1), 100))
	fmt.Println(reflect.DeepEqual([]Header{{}}, []Header{{}}), reflect.DeepEqual(Header{}, struct{}{}), reflect.TypeOf(&Header{}))
}
