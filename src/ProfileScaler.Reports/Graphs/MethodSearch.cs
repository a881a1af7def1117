using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.Graphs;

/// <summary>Finds a method by <c>Namespace.Type.Method</c> or an ending of it, with or without a parameter list.</summary>
internal static class MethodSearch
{
    /// <summary>Every overload that fits, with its lambdas, local functions and state machines.</summary>
    public static ImmutableArray<MappedMethod> Find(SegmentTable profile, string wanted)
    {
        var methods = MethodsOf(profile);
        var open = wanted.IndexOf('(', StringComparison.Ordinal);
        var name = OnlyName(
            profile,
            [.. methods.Select(found => found.Method.Name).Distinct().Order(StringComparer.Ordinal)],
            (open < 0 ? wanted : wanted[..open]).Trim()
        );
        var overloads = methods.Where(found => found.Method.Name == name).ToList();
        ImmutableArray<MappedMethod> chosen =
        [
            .. overloads.Where(found =>
                open < 0 || Unspaced(found.NameWithParameters) == Unspaced(name + wanted[open..])
            ),
        ];
        return chosen.IsEmpty
            ? throw new BadInputException(
                $"{name} has no overload {wanted[open..]}. Leave out the parameters, or name {Wording.List(overloads.Select(found => found.NameWithParameters), "or")}."
            )
            : chosen;
    }

    // Builds that share a method's code share its counts, so it is listed once.
    private static List<MappedMethod> MethodsOf(SegmentTable profile) =>
        profile.Recording?.Assemblies.Select(build => build.Map).Where(map => !map.Imported).ToList()
            is { Count: > 0 } maps
            ?
            [
                .. maps.SelectMany(map => map.Methods, (map, method) => new MappedMethod(map, method))
                    .DistinctBy(found => (found.Assembly.Name, found.Method.Key)),
            ]
            : throw new BadInputException(
                $"{profile.Name} holds only a table of segments, which has no flow graph. Give a profile recorded from a program."
            );

    private static string OnlyName(SegmentTable profile, List<string> names, string ending) =>
        names.Contains(ending)
            ? ending
            : names.FindAll(name => name.EndsWith($".{ending}", StringComparison.Ordinal)) switch
            {
                [var only] => only,
                [] => throw new BadInputException(
                    $"{profile.Name} has no method '{ending}'. {Suggestion(names, ending)}"
                ),
                var several => throw new BadInputException(
                    $"'{ending}' fits {Wording.Count(several.Count, "method")}. Name one: {Wording.List(several, "or")}."
                ),
            };

    // A mistyped method is usually of the right type, and a mistyped type usually has the right method.
    private static string Suggestion(List<string> names, string ending) =>
        ending
            .Split('.', StringSplitOptions.RemoveEmptyEntries)
            .Reverse()
            .Take(2)
            .Select(part => names.FindAll(name => name.Contains(part, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(similar => similar.Count > 0)
            is { } candidates
            ? $"Did you mean {Wording.List(candidates, "or")}?"
            : $"Name one of its methods: {Wording.List(names, "or")}.";

    private static string Unspaced(string text) => text.Replace(" ", "", StringComparison.Ordinal);
}
