using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>Recognises the types and methods that the C#, VB and F# compilers make.</summary>
internal static class GeneratedCode
{
    private static readonly string[] LiftedMarks = [">b__", ">g__", "<>m__Finally", "_Lambda$", "@"];

    /// <summary>A lambda, local function or <c>finally</c> that was moved out of the method that holds its source.</summary>
    public static bool IsLifted(MethodReference method) =>
        LiftedMarks.Any(mark => method.Name.Contains(mark, StringComparison.Ordinal));

    /// <summary>A state machine or F# closure, all of whose methods belong to the one that creates it.</summary>
    public static bool BelongsToOneMethod(TypeDefinition type) =>
        IsStateMachine(type) || type.Name.Contains('@', StringComparison.Ordinal);

    public static bool IsStateMachine(TypeDefinition type) =>
        type.IsNested && type.HasFields && type.Fields.Any(StateDispatch.IsStateField);

    /// <summary>The state machine that a method does nothing but start, if it is async or an iterator.</summary>
    public static TypeDefinition? StartedStateMachine(MethodDefinition method) =>
        method.HasCustomAttributes
        && method.CustomAttributes.Any(attribute =>
            attribute.AttributeType.Name.EndsWith("StateMachineAttribute", StringComparison.Ordinal)
        )
            ? method
                .Body.Instructions.Select(LocalTypeOf)
                .FirstOrDefault(type => type is not null && type != method.DeclaringType && IsStateMachine(type))
            : null;

    /// <summary>The type of this module that declares an instruction's method or field.</summary>
    public static TypeDefinition? LocalTypeOf(Instruction instruction) =>
        instruction.Operand is MemberReference member and not TypeReference
            ? member.DeclaringType?.GetElementType() as TypeDefinition
            : null;

    /// <summary>Whether a person wrote what the method does. Auto-properties and a record's members have nothing to get wrong.</summary>
    public static bool IsUserCode(MethodDefinition method, bool hasStatements)
    {
        if (
            StartedStateMachine(method) is not null
            || (method.Module.HasSymbols && !hasStatements && (IsLiftedFinally(method) || OnlyPassesOn(method)))
        )
        {
            return false;
        }

        if (
            IsLifted(method)
            || method.Name == "<Main>$"
            || (method.Name is "MoveNext" or "GenerateNext" or "Invoke" && BelongsToOneMethod(method.DeclaringType))
        )
        {
            return true;
        }

        return !Has(method, "CompilerGeneratedAttribute")
            && (
                hasStatements
                || !(IsGenerated(method.DeclaringType) || method.Name == "<Main>" || IsDefaultConstructor(method))
            );
    }

    public static bool Has(ICustomAttributeProvider member, string attributeName) =>
        member.HasCustomAttributes
        && member.CustomAttributes.Any(attribute => attribute.AttributeType.Name == attributeName);

    private static bool IsGenerated(TypeDefinition? type) =>
        type is not null
        && (
            type.Name == "<Module>"
            || BelongsToOneMethod(type)
            || (type.IsSpecialName && type.Name.StartsWith('<'))
            || (type.Name != "Program" && Has(type, "CompilerGeneratedAttribute"))
            || IsGenerated(type.DeclaringType)
        );

    private static bool IsLiftedFinally(MethodDefinition method) =>
        method.Name.StartsWith("<>m__Finally", StringComparison.Ordinal);

    // Such as a struct's primary constructor, or the bridge from an interface to a base class's method.
    private static bool OnlyPassesOn(MethodDefinition method) =>
        method.Body.Instructions.Count(instruction => instruction.IsCall) <= 1
        && method.Body.Instructions.All(instruction =>
            instruction.IsGlue || instruction.IsCall || instruction.LoadsArgument || instruction.Code == Code.Stfld
        );

    private static bool IsDefaultConstructor(MethodDefinition method) =>
        method.IsConstructor
        && method.Body.Instructions.Count(instruction => !instruction.IsGlue) <= 2
        && !method.IsStatic;
}
