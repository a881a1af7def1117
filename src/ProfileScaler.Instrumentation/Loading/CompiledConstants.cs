using Mono.Cecil;
using Mono.Cecil.Cil;
using ProfileScaler.Instrumentation.Loops;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Source;

namespace ProfileScaler.Instrumentation.Loading;

/// <summary>Lists the integer constants that each statement loads, which are those that the real build had.</summary>
internal static class CompiledConstants
{
    /// <summary>The statements that load any, by the path of their source file.</summary>
    public static ILookup<string, CompiledStatement> ByFile(ModuleDefinition module)
    {
        var methods = module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);
        var statements = methods.SelectMany(LoadsOf).GroupBy(load => load.Statement, load => load.Value);
        return statements.ToLookup(
            loads => loads.Key.Document.Url,
            loads => new CompiledStatement(SpanOf(loads.Key), [.. loads])
        );
    }

    private static SourceSpan SpanOf(SequencePoint point) =>
        new(point.StartLine, point.StartColumn, point.EndLine, point.EndColumn);

    private static IEnumerable<(SequencePoint Statement, long Value)> LoadsOf(MethodDefinition method)
    {
        var statementsByOffset = method.DebugInformation.SequencePoints.ToLookup(point => point.Offset);
        SequencePoint? statement = null;
        foreach (var instruction in method.Body.Instructions)
        {
            statement = statementsByOffset[instruction.Offset].LastOrDefault() ?? statement;
            var value = CounterPatterns.Constant(instruction);
            if (statement is { IsHidden: false } && value is not null)
            {
                yield return (statement, value.Value);
            }
        }
    }
}
