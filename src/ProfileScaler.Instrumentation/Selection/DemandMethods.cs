using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Mono.Cecil;
using ProfileScaler.Input;
using ProfileScaler.Instrumentation.Mapping;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Instrumentation.Selection;

/// <summary>The <c>--demand</c> names: <c>Namespace.Type.Method</c>, with a parameter list to pick one overload.</summary>
internal sealed partial class DemandMethods(IReadOnlyList<string> names)
{
    private readonly List<(string Given, string Normal)> wanted = [.. names.Select(name => (name, Normalize(name)))];
    private readonly ConcurrentDictionary<string, bool> matched = [];

    public bool Marks(MethodDefinition method, MethodDefinition owner)
    {
        if (wanted.Count == 0)
        {
            return false;
        }

        var parameters = Normalize($"({Signatures.Parameters(method)})");
        var hits = NamesOf(method, owner)
            .SelectMany(own => wanted.Where(name => name.Normal == own || name.Normal == own + parameters))
            .ToList();
        hits.ForEach(name => matched[name.Given] = true);
        return hits.Count > 0;
    }

    public void RequireAllMatched(IEnumerable<AssemblyMap> maps)
    {
        if (names.FirstOrDefault(name => !matched.ContainsKey(name)) is not { } missing)
        {
            return;
        }

        var ending = "." + missing.Split('(')[0].Split('.')[^1];
        var similar = maps.SelectMany(map => map.Methods)
            .Where(method =>
                method.Kind == MethodKind.Ordinary && method.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
            )
            .Select(method =>
                missing.Contains('(', StringComparison.Ordinal)
                    ? method.Name + ParameterList().Match(method.Signature).Value
                    : method.Name
            )
            .ToList();
        throw new BadInputException(
            $"--demand '{missing}' matches no instrumented method. "
                + (
                    similar.Count > 0
                        ? $"Did you mean {Wording.List(similar, "or")}?"
                        : "Write it as Namespace.Type.Method, and check that no filter leaves it out."
                )
        );
    }

    /// <summary>A warning if one demand can enter the demand methods twice, which would overstate T.</summary>
    public static string? DoubleCounting(IEnumerable<AssemblyMap> maps)
    {
        var methods = maps.SelectMany(map => map.Methods).ToLookup(method => method.Signature);
        foreach (var demand in methods.SelectMany(group => group).Where(method => method.IsDemand))
        {
            var seen = new HashSet<string>();
            for (var pending = new Stack<MethodMap>([demand]); pending.TryPop(out var caller); )
            {
                foreach (
                    var callee in caller
                        .Segments.SelectMany(segment => segment.Calls)
                        .Where(call => seen.Add(call.Target))
                        .SelectMany(call => methods[call.Target])
                )
                {
                    if (callee.IsDemand)
                    {
                        return $"The demand method {demand.Name} can call {(callee.Name == demand.Name ? "itself or an overload" : callee.Name)}, and each entry counts as a demand. "
                            + $"That would overstate the evidence: name only the outermost method, as in --demand \"{demand.Name}{ParameterList().Match(demand.Signature).Value}\".";
                    }

                    pending.Push(callee);
                }
            }
        }

        return null;
    }

    // A local function goes by its own name, with or without its owner's.
    private static IEnumerable<string> NamesOf(MethodDefinition method, MethodDefinition owner) =>
        CompilerNames.LocalFunction().Match(method.Name) is { Success: true } local
            ?
            [
                $"{Signatures.SourceName(owner)}.{local.Groups[1]}",
                $"{Signatures.SourceName(owner.DeclaringType.FullName)}.{local.Groups[1]}",
            ]
        : method == owner && method.Name != "<Main>" ? [Signatures.SourceName(method)]
        : [];

    private static string Normalize(string name) =>
        Signatures
            .SourceName(name)
            .Replace("::", ".", StringComparison.Ordinal)
            .Replace(" ", "", StringComparison.Ordinal);

    [GeneratedRegex(@"\(.*\)")]
    private static partial Regex ParameterList();
}
