using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Loops;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Lists the integer constants that each statement loads, which are those that the real build had.</summary>
/// <remarks>
/// A loop's limit may be proved from a constant in the source. That source is read again after the build, perhaps
/// against another version of the assembly that defines the constant. The compiler copied the value of its day into the
/// IL, so the proof can check its own reading against this list. A statement that is missing here confirms nothing.
/// </remarks>
internal static class CompiledConstants
{
    /// <summary>
    /// The statements that load any, by the path of their source file. Each has its constants in the order of the IL. A
    /// statement that was compiled more than once, as a field's initialiser can be, has an entry for each copy.
    /// </summary>
    public static ILookup<string, CompiledStatement> ByFile(ModuleDefinition module) =>
        MethodBodies
            .In(module)
            .SelectMany(method => LoadsOf(method).GroupBy(load => load.Statement, load => load.Value))
            .ToLookup(loads => loads.Key.Document.Url, loads => new CompiledStatement(SpanOf(loads.Key), [.. loads]));

    private static SourceSpan SpanOf(SequencePoint point) =>
        new(point.StartLine, point.StartColumn, point.EndLine, point.EndColumn);

    private static IEnumerable<(SequencePoint Statement, long Value)> LoadsOf(MethodDefinition method)
    {
        var statementsByOffset = method.DebugInformation.SequencePoints.ToLookup(point => point.Offset);
        SequencePoint? statement = null;
        foreach (var instruction in method.Body.Instructions)
        {
            // A sequence point stays in force until the next. Of several at one offset, only the last has any code.
            statement = statementsByOffset[instruction.Offset].LastOrDefault() ?? statement;
            // This is the integer of 32 or 64 bits that the instruction pushes, or null if it does anything else.
            var value = CounterPatterns.Constant(instruction);
            if (statement is { IsHidden: false } && value is not null)
            {
                yield return (statement, value.Value);
            }
        }
    }
}
