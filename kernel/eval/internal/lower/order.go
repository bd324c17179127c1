package lower

import "golang.org/x/tools/go/ssa"

func inCompilerOrder(_ *ssa.Function, block *ssa.BasicBlock) []ssa.Instruction { return block.Instrs }
