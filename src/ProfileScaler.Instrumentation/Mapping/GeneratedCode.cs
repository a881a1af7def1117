using System.Buffers;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Recognises the types and methods that the C#, VB and F# compilers make, mostly by their names:
/// <code>
/// &lt;Owner&gt;b__0_0        a C# lambda
/// &lt;Owner&gt;g__Name|0_0   a C# local function
/// &lt;&gt;m__Finally1        a finally block of a C# iterator
/// &lt;Main&gt;$              C#'s top-level statements
/// &lt;Main&gt;               the entry point that waits for an async Main
/// _Lambda$__0-0        a VB lambda
/// owner@12             an F# closure or inner function
/// </code>
/// </summary>
internal static class GeneratedCode
{
    private const string IteratorFinally = "<>m__Finally";
    private const string CompilerGenerated = "CompilerGeneratedAttribute";

    /// <summary>The work of a default constructor is to load <c>this</c> and call the base constructor.</summary>
    private const int DefaultConstructorLength = 2;

    private static readonly SearchValues<string> LiftedNameParts = SearchValues.Create(
        [">b__", ">g__", IteratorFinally, "_Lambda$", "@"],
        StringComparison.Ordinal
    );

    /// <summary>
    /// Whether a method is lifted: it is a lambda, local function or <c>finally</c> that the compiler moved out of the
    /// method that holds its source.
    /// </summary>
    public static bool IsLifted(MethodReference method) => method.Name.AsSpan().ContainsAny(LiftedNameParts);

    /// <summary>Whether a type is a state machine or F# closure, which serves only the method that makes it.</summary>
    public static bool BelongsToOneMethod(TypeDefinition type) =>
        IsStateMachine(type) || type.Name.Contains('@', StringComparison.Ordinal);

    public static bool IsStateMachine(TypeDefinition type) =>
        type.IsNested && type.HasFields && type.Fields.Any(StateDispatch.IsStateField);

    /// <summary>The state machine that an async method or iterator starts, or null for any other method.</summary>
    public static TypeDefinition? StartedStateMachine(MethodDefinition method)
    {
        if (!method.HasCustomAttributes || !method.CustomAttributes.Any(MarksAsyncOrIterator))
        {
            return null;
        }

        var typesUsed = method.Body.Instructions.Select(DeclaringTypeInModule).OfType<TypeDefinition>();
        return typesUsed.FirstOrDefault(type => type != method.DeclaringType && IsStateMachine(type));
    }

    /// <summary>The type that declares an instruction's method or field, if that type is in this module.</summary>
    public static TypeDefinition? DeclaringTypeInModule(Instruction instruction)
    {
        if (instruction.Operand is not MemberReference member || member is TypeReference)
        {
            return null;
        }

        // Cecil gives a definition for a type of this module, and a mere reference for any other.
        return member.DeclaringType?.GetElementType() as TypeDefinition;
    }

    /// <summary>
    /// Whether a person wrote what a method does. If not, as with auto-properties and the members of a record, there is
    /// nothing in it for them to get wrong, and it is given no length.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="hasStatements">Whether the PDB places any of the method in the source.</param>
    public static bool IsUserCode(MethodDefinition method, bool hasStatements)
    {
        // The body of an async method or iterator has moved to its state machine, and only the start-up is left.
        if (StartedStateMachine(method) is not null)
        {
            return false;
        }

        // An iterator's 'finally' with no source is the one that the compiler adds for a 'using' or a 'foreach'.
        var isLeftOutOfPdb = method.Module.HasSymbols && !hasStatements;
        if (isLeftOutOfPdb && (IsIteratorFinally(method) || OnlyForwardsArguments(method)))
        {
            return false;
        }

        // This comes before the attribute, since the compiler marks these methods as its own too.
        if (HoldsMovedCode(method))
        {
            return true;
        }

        if (HasAttribute(method, CompilerGenerated))
        {
            return false;
        }

        if (hasStatements)
        {
            return true;
        }

        // With no statements to go by, all is the user's but what a compiler is known to add.
        return !IsInGeneratedType(method) && method.Name != "<Main>" && !IsDefaultConstructor(method);
    }

    /// <summary>Whether something has an attribute of a given name, in any namespace.</summary>
    public static bool HasAttribute(ICustomAttributeProvider member, string attributeName) =>
        member.HasCustomAttributes
        && member.CustomAttributes.Any(attribute => attribute.AttributeType.Name == attributeName);

    private static bool MarksAsyncOrIterator(CustomAttribute attribute) =>
        attribute.AttributeType.Name.EndsWith("StateMachineAttribute", StringComparison.Ordinal);

    /// <summary>Whether the compiler made a method in order to hold code that a person wrote.</summary>
    private static bool HoldsMovedCode(MethodDefinition method)
    {
        if (IsLifted(method) || method.Name == "<Main>$")
        {
            return true;
        }

        // These are the bodies of a state machine, an F# sequence expression and an F# closure.
        var isBody = method.Name is "MoveNext" or "GenerateNext" or "Invoke";
        return isBody && BelongsToOneMethod(method.DeclaringType);
    }

    private static bool IsInGeneratedType(MethodDefinition method)
    {
        for (var type = method.DeclaringType; type is not null; type = type.DeclaringType)
        {
            if (IsGenerated(type))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsGenerated(TypeDefinition type)
    {
        if (type.Name == "<Module>" || BelongsToOneMethod(type))
        {
            return true;
        }

        // These describe C# 14 extension blocks. A 'file' type's name starts alike, but is not marked as special.
        if (type.IsSpecialName && type.Name.StartsWith('<'))
        {
            return true;
        }

        // With top-level statements, the compiler marks Program as its own, though a person can add members to it.
        return type.Name != "Program" && HasAttribute(type, CompilerGenerated);
    }

    private static bool IsIteratorFinally(MethodDefinition method) =>
        method.Name.StartsWith(IteratorFinally, StringComparison.Ordinal);

    // Such a method passes its arguments to fields, or to one call. Examples are a struct's primary constructor, and
    // the bridge from an interface to a base class's method.
    private static bool OnlyForwardsArguments(MethodDefinition method)
    {
        var code = method.Body.Instructions;
        var calls = code.Count(instruction => instruction.IsCall);
        return calls <= 1 && code.All(IsPartOfForwarding);
    }

    private static bool IsPartOfForwarding(Instruction instruction) =>
        instruction.IsGlue || instruction.IsCall || instruction.LoadsArgument || instruction.Code == Code.Stfld;

    private static bool IsDefaultConstructor(MethodDefinition method)
    {
        if (!method.IsConstructor || method.IsStatic)
        {
            return false;
        }

        return method.Body.Instructions.Count(instruction => !instruction.IsGlue) <= DefaultConstructorLength;
    }
}
