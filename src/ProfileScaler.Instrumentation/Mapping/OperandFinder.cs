using System.Globalization;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Segments;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Mapping;

/// <summary>
/// Lists the members, types and constants that a method's code refers to, in order. Debug and Release builds of one
/// program give the same list, so a difference shows that the same text now means other code.
/// </summary>
/// <remarks>
/// Only what the compiler adds, or leaves out, in one of the two builds is passed over. If anything else differs, the
/// method is taken as changed, which can only raise a bound. The technique is the project's own.
/// <para>
/// The user's own 0 or 1 can look like one that the compiler added, and is then passed over too. Equal lists therefore
/// do not rule out a change between those values, for which <c>SameMeaning</c> has further checks.
/// </para>
/// </remarks>
/// <param name="method">The method.</param>
/// <param name="flow">Where the method suspends and resumes, if it is the body of a state machine.</param>
/// <param name="names">The names in the method's module.</param>
internal sealed class OperandFinder(MethodBlocks method, StateMachineFlow? flow, MemberNames names)
{
    /// <summary>The class whose fields hold constant arrays, each under a hash of its content.</summary>
    private const string CompilerData = "<PrivateImplementationDetails>";

    /// <summary>The code whose constants are the states of a state machine.</summary>
    private readonly HashSet<Instruction> driving =
    [
        .. (flow?.Plumbing ?? []).SelectMany(index => method.Blocks[index].Code),
    ];

    private readonly DeadStores deadStores = new(method);

    public ImmutableArray<OperandRun> Find()
    {
        // Without statements a method is never matched by its source.
        if (!method.HasStatements)
        {
            return [];
        }

        var runs = CodeBetweenSequencePoints().Select(Describe);
        return [.. runs.Where(run => !run.Hashes.IsEmpty)];
    }

    /// <summary>Closures, state machines and their members are laid out differently in the two builds.</summary>
    private static bool IsGenerated(MemberReference member)
    {
        var typeName = member.DeclaringType?.Name ?? "";

        // A field of this class is listed, because its name shows whether an array's content has changed.
        if (typeName == CompilerData)
        {
            return member is not FieldReference;
        }

        return IsGeneratedName(member.Name) || IsGeneratedName(typeName);
    }

    // The name of a type that the user declared with 'file' also starts with '<', but has '>F' after the file's name.
    // VB marks the names that it generates with '$'.
    private static bool IsGeneratedName(string name) =>
        (name.StartsWith('<') && !name.Contains(">F", StringComparison.Ordinal)) || name.Contains('$');

    private static uint? HashOf(string? text) => text is null ? null : TextHash.Append(0, text);

    private IEnumerable<ArraySegment<Instruction>> CodeBetweenSequencePoints()
    {
        var code = method.Instructions;
        var start = 0;
        for (var end = 1; end <= code.Length; end++)
        {
            if (end == code.Length || method.SequencePoints.At(code[end]) is not null)
            {
                yield return new ArraySegment<Instruction>(code, start, end - start);
                start = end;
            }
        }
    }

    private OperandRun Describe(ArraySegment<Instruction> code)
    {
        var statement = StatementStartingAt(code[0]);
        return new OperandRun(statement?.StartLine ?? 0, statement?.StartColumn ?? 0, [.. OperandsIn(code)]);
    }

    private List<uint> OperandsIn(ArraySegment<Instruction> code)
    {
        var hashes = new List<uint>();
        void Add(uint? hash)
        {
            if (hash is not null)
            {
                hashes.Add(hash.Value);
            }
        }

        // A switch with many strings searches by hash in Debug and by length in Release. So from the index at which
        // such a search starts, only its cases are listed. With no search, that index is the end of the code.
        var search = StringSearch.StartIn(code);
        var cases = new CaseOrder();
        foreach (var instruction in code[..search])
        {
            Add(HashOfOperand(instruction));
            if (instruction.IsConditionalBranch && !driving.Contains(instruction))
            {
                Add(HashOf(cases.Add(instruction)));
            }
        }

        if (search < code.Count)
        {
            hashes.AddRange(StringSearch.CasesIn(code[search..]).Select(text => TextHash.Append(0, text)));
        }

        return hashes;
    }

    /// <summary>
    /// The hash of what an instruction refers to, or null if that is nothing or may depend on the build.
    /// </summary>
    private uint? HashOfOperand(Instruction instruction)
    {
        if (instruction.Operand is not MemberReference member)
        {
            return HashOf(TextOfConstant(instruction));
        }

        // Where the compiler clears a temporary depends on the build.
        return instruction.Code == Code.Initobj || IsGenerated(member) ? null : names.StableNameOf(member).Hash;
    }

    /// <summary>
    /// The constant that an instruction loads, or null if there is none or it may depend on the build.
    /// </summary>
    private string? TextOfConstant(Instruction instruction)
    {
        if (deadStores.IsUnusedConstant(instruction))
        {
            return null;
        }

        var constant = instruction.IntConstant;
        if (constant is not null)
        {
            // A Debug build compares with 0 where a Release build just branches. A constant that changes to or from 0
            // is still noticed if its other value is listed, which a 1 may not be.
            var mayBeAdded = constant == 0 || (constant == 1 && MayBeAddedTrue(instruction));
            var isState = driving.Contains(instruction);
            return mayBeAdded || isState ? null : constant.Value.ToString(CultureInfo.InvariantCulture);
        }

        return instruction.Operand switch
        {
            string text => $"'{text}'",
            long or float or double => Convert.ToString(instruction.Operand, CultureInfo.InvariantCulture),
            _ => null,
        };
    }

    /// <summary>Whether a load of 1 may be one that the compiler writes in only one of the builds.</summary>
    private bool MayBeAddedTrue(Instruction load)
    {
        // Debug jumps over a place for a breakpoint with 'ldc.i4.1; brtrue'.
        var next = load.Next;
        if (next is null || next.Code is Code.Brtrue or Code.Brtrue_S)
        {
            return true;
        }

        if (CodeShape.IsNegatedTrue(load))
        {
            return true;
        }

        // Debug ends an iteration of 'while (true)' with 'ldc.i4.1; stloc flag; br body'.
        if (StatementStartingAt(load) is not null)
        {
            var jump = next.Next;
            var jumpsBack = jump is { IsJump: true } && jump.Targets[0].Offset < load.Offset;
            return next.StoredLocal is not null && jumpsBack && StatementStartingAt(jump!) is null;
        }

        // The 'true' of a condition, or the 1 of 'c ? 1 : 0', ends its block. Release may copy the store that follows.
        var endsBlock = next.IsJump || next.Code == Code.Ret || method.IsLeader(next);
        return endsBlock || (method.IsLeader(load) && next.IsGlue);
    }

    private SequencePoint? StatementStartingAt(Instruction instruction)
    {
        var point = method.SequencePoints.At(instruction);
        return point is { IsHidden: false } ? point : null;
    }
}
