using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Questions about single IL instructions. An answer is null for an instruction of another kind.</summary>
internal static class Instructions
{
    extension(Instruction instruction)
    {
        public Code Code => instruction.OpCode.Code;

        /// <summary>Where it can jump to: one place for a branch, any number for a switch, and else none.</summary>
        public Instruction[] Targets =>
            instruction.Operand switch
            {
                Instruction target => [target],
                Instruction[] targets => targets,
                _ => [],
            };

        public bool IsCall => instruction.Code is Code.Call or Code.Callvirt or Code.Calli or Code.Newobj;

        /// <summary>Whether it modifies the next instruction, so that nothing may come between the two.</summary>
        public bool IsPrefix => instruction.OpCode.OpCodeType == OpCodeType.Prefix;

        public bool IsTailCall => instruction.IsCall && HasPrefix(instruction, Code.Tail);

        public bool IsLeave => instruction.Code is Code.Leave or Code.Leave_S;

        /// <summary>Whether it always jumps, as <c>br</c> and <c>leave</c> do.</summary>
        public bool IsJump => instruction.OpCode.FlowControl == FlowControl.Branch;

        /// <summary>Whether it either jumps or runs on, depending on a value, as a <c>switch</c> also does.</summary>
        public bool IsConditionalBranch => instruction.OpCode.FlowControl == FlowControl.Cond_Branch;

        /// <summary>Whether control can run on from it into the next instruction.</summary>
        public bool FallsThrough =>
            instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw)
            && instruction.Code != Code.Jmp
            && !instruction.IsTailCall;

        /// <summary>The method that it calls. A call through a function pointer names none.</summary>
        public MethodReference? Callee => instruction.IsCall ? instruction.Operand as MethodReference : null;

        public FieldReference? StoredField =>
            instruction.Code is Code.Stfld or Code.Stsfld ? (FieldReference)instruction.Operand : null;

        public bool LoadsArgument =>
            instruction.Code
                is Code.Ldarg_0
                    or Code.Ldarg_1
                    or Code.Ldarg_2
                    or Code.Ldarg_3
                    or Code.Ldarg
                    or Code.Ldarg_S;

        /// <summary>The parameter that a load of an argument pushes, or null if that is <c>this</c>.</summary>
        public ParameterDefinition? LoadedParameter(MethodDefinition method)
        {
            // IL counts 'this' as argument 0. Cecil's list of parameters leaves it out, and gives it the index -1.
            var hiddenArguments = method.HasThis ? 1 : 0;
            var index = instruction.Code switch
            {
                Code.Ldarg_0 => 0 - hiddenArguments,
                Code.Ldarg_1 => 1 - hiddenArguments,
                Code.Ldarg_2 => 2 - hiddenArguments,
                Code.Ldarg_3 => 3 - hiddenArguments,
                _ => ((ParameterDefinition)instruction.Operand).Index,
            };
            return index < 0 ? null : method.Parameters[index];
        }

        /// <summary>The index of the local whose value it pushes.</summary>
        public int? LoadedLocal =>
            instruction.Code switch
            {
                Code.Ldloc_0 => 0,
                Code.Ldloc_1 => 1,
                Code.Ldloc_2 => 2,
                Code.Ldloc_3 => 3,
                Code.Ldloc or Code.Ldloc_S => ((VariableDefinition)instruction.Operand).Index,
                _ => null,
            };

        /// <summary>The index of the local that it stores to.</summary>
        public int? StoredLocal =>
            instruction.Code switch
            {
                Code.Stloc_0 => 0,
                Code.Stloc_1 => 1,
                Code.Stloc_2 => 2,
                Code.Stloc_3 => 3,
                Code.Stloc or Code.Stloc_S => ((VariableDefinition)instruction.Operand).Index,
                _ => null,
            };

        /// <summary>The index of the local whose address it pushes.</summary>
        public int? AddressedLocal =>
            instruction.Code is Code.Ldloca or Code.Ldloca_S ? ((VariableDefinition)instruction.Operand).Index : null;

        /// <summary>The 32-bit constant that it pushes.</summary>
        public int? IntConstant =>
            instruction.Code switch
            {
                Code.Ldc_I4_M1 => -1,
                Code.Ldc_I4_0 => 0,
                Code.Ldc_I4_1 => 1,
                Code.Ldc_I4_2 => 2,
                Code.Ldc_I4_3 => 3,
                Code.Ldc_I4_4 => 4,
                Code.Ldc_I4_5 => 5,
                Code.Ldc_I4_6 => 6,
                Code.Ldc_I4_7 => 7,
                Code.Ldc_I4_8 => 8,
                Code.Ldc_I4_S => (sbyte)instruction.Operand,
                Code.Ldc_I4 => (int)instruction.Operand,
                _ => null,
            };

        /// <summary>Whether it is glue: it only moves a value or control along, and so cannot be at fault.</summary>
        public bool IsGlue =>
            instruction.Code is Code.Nop or Code.Pop or Code.Dup or Code.Ret or Code.Endfinally
            || instruction.IsJump
            || instruction.StoredLocal is not null;
    }

    // An instruction can have several prefixes in a row.
    private static bool HasPrefix(Instruction instruction, Code prefix)
    {
        for (var before = instruction.Previous; before is not null && before.IsPrefix; before = before.Previous)
        {
            if (before.Code == prefix)
            {
                return true;
            }
        }

        return false;
    }
}
