package main

import "fmt"

type Table struct {
	name  string
	cells [200][200]float64
	rows  [][100]int
}

var table Table

func at(i, j int) *float64 { return &table.cells[i][j] }

func try(f func()) {
	defer func() { fmt.Println(recover()) }()
	f()
}

func main() {
	for i := range table.cells {
		for j := range 200 {
			*at(i, j) = float64(i - j)
		}
	}
	copied := table
	table.cells[3] = [200]float64{}
	table.cells[4] = copied.cells[9]
	table.rows = append(table.rows, [100]int{99: 1}, [100]int{2})
	table.rows[0], table.rows[1] = table.rows[1], table.rows[0]
	fmt.Println(table.cells[3][1], table.cells[4][1], copied.cells[3][1], table.rows[1][99], table.cells == copied.cells)
	var none *Table
	try(func() { at(0, 200) })
	try(func() { at(-1, 0) })
	try(func() { _ = none.cells[1][1] })
	try(func() { table.rows[uint8(len(table.rows))][0]++ })
	try(func() {
		for i := range none.cells {
			table.name = fmt.Sprint(i)
		}
	})
	fmt.Println(table.name)
}
