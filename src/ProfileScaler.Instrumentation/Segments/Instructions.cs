using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ProfileScaler.Instrumentation.Segments;

/// <summary>Questions about single instructions.</summary>
internal static class Instructions
{
    extension(Instruction instruction)
    {
        public Code Code => instruction.OpCode.Code;

        public Instruction[] Targets =>
            instruction.Operand switch
            {
                Instruction target => [target],
                Instruction[] targets => targets,
                _ => [],
            };

        public bool IsCall => instruction.Code is Code.Call or Code.Callvirt or Code.Calli or Code.Newobj;

        public bool IsPrefix => instruction.OpCode.OpCodeType == OpCodeType.Prefix;

        public bool IsTailCall => instruction.IsCall && HasPrefix(instruction, Code.Tail);

        public bool IsLeave => instruction.Code is Code.Leave or Code.Leave_S;

        public bool IsJump => instruction.OpCode.FlowControl == FlowControl.Branch;

        public bool FallsThrough =>
            instruction.OpCode.FlowControl is not (FlowControl.Branch or FlowControl.Return or FlowControl.Throw)
            && instruction.Code != Code.Jmp
            && !instruction.IsTailCall;

        public MethodReference? Callee => instruction.IsCall ? instruction.Operand as MethodReference : null;

        public FieldReference? StoredField =>
            instruction.Code is Code.Stfld or Code.Stsfld ? (FieldReference)instruction.Operand : null;

        public bool LoadsArgument =>
            instruction.Code is (>= Code.Ldarg_0 and <= Code.Ldarg_3) or Code.Ldarg or Code.Ldarg_S;

        public int? LoadedLocal =>
            instruction.Code switch
            {
                >= Code.Ldloc_0 and <= Code.Ldloc_3 => instruction.Code - Code.Ldloc_0,
                Code.Ldloc or Code.Ldloc_S => ((VariableDefinition)instruction.Operand).Index,
                _ => null,
            };

        public int? StoredLocal =>
            instruction.Code switch
            {
                >= Code.Stloc_0 and <= Code.Stloc_3 => instruction.Code - Code.Stloc_0,
                Code.Stloc or Code.Stloc_S => ((VariableDefinition)instruction.Operand).Index,
                _ => null,
            };

        public int? IntConstant =>
            instruction.Code switch
            {
                >= Code.Ldc_I4_M1 and <= Code.Ldc_I4_8 => instruction.Code - Code.Ldc_I4_0,
                Code.Ldc_I4_S => (sbyte)instruction.Operand,
                Code.Ldc_I4 => (int)instruction.Operand,
                _ => null,
            };

        /// <summary>Whether it only moves a value or control along, and so cannot be at fault itself.</summary>
        public bool IsGlue =>
            instruction.Code is Code.Nop or Code.Pop or Code.Dup or Code.Ret or Code.Endfinally
            || instruction.IsJump
            || instruction.StoredLocal is not null;
    }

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
