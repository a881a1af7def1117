using ProfileScaler.Input;
using ProfileScaler.Profiles;

namespace ProfileScaler.Reports.Graphs;

/// <summary>
/// Finds a method by <c>Namespace.Type.Method</c> or an ending of it, with or without a parameter list.
/// </summary>
internal static class MethodSearch
{
    /// <summary>Every overload that fits, with its lambdas, local functions and state machines.</summary>
    /// <exception cref="BadInputException">No method fits, or methods of several names do.</exception>
    public static ImmutableArray<MappedMethod> Find(SegmentTable profile, string wanted)
    {
        var parenthesis = wanted.IndexOf('(', StringComparison.Ordinal);
        var hasParameters = parenthesis >= 0;
        var ending = hasParameters ? wanted[..parenthesis] : wanted;

        var methods = MethodsOf(profile);
        var names = methods.Select(mapped => mapped.Method.Name).Distinct();
        var name = FullName(profile, [.. names.Order(StringComparer.Ordinal)], ending.Trim());
        var overloads = methods.FindAll(mapped => mapped.Method.Name == name);
        return hasParameters ? WithParameters(overloads, name, wanted[parenthesis..]) : [.. overloads];
    }

    private static List<MappedMethod> MethodsOf(SegmentTable profile)
    {
        var builds = profile.Recording?.Assemblies ?? [];
        var mapsWithFlow = builds.Select(build => build.Map).Where(map => !map.Imported).ToList();
        if (mapsWithFlow.Count == 0)
        {
            throw new BadInputException(
                $"{profile.Name} holds only a table of segments, which has no flow graph. "
                    + "Give a profile recorded from a program."
            );
        }

        var leftOut = profile.Rows.Where(row => row.Segment.IsLeftOut).Select(row => row.Segment.Id).ToHashSet();
        var methods = MappedMethod.AllIn(mapsWithFlow);
        return [.. methods.Where(mapped => !leftOut.Contains(mapped.Assembly.SegmentId(mapped.Method, 0)))];
    }

    /// <summary>The name that equals the ending or, failing that, the only name that ends with it.</summary>
    private static string FullName(SegmentTable profile, List<string> names, string ending)
    {
        if (names.Contains(ending))
        {
            return ending;
        }

        var fitting = names.FindAll(name => name.EndsWith($".{ending}", StringComparison.Ordinal));
        if (fitting.Count == 0)
        {
            throw new BadInputException($"{profile.Name} has no method '{ending}'. {Suggestion(names, ending)}");
        }

        if (fitting.Count > 1)
        {
            throw new BadInputException(
                $"'{ending}' fits {Wording.Count(fitting.Count, "method")}. Name one: {Wording.List(fitting, "or")}."
            );
        }

        return fitting[0];
    }

    private static string Suggestion(List<string> names, string ending)
    {
        // A mistyped method is usually of the right type, and a mistyped type usually has the right method.
        var parts = ending.Split('.', StringSplitOptions.RemoveEmptyEntries);
        var methodThenType = parts.TakeLast(2).Reverse();
        foreach (var part in methodThenType)
        {
            var similar = names.FindAll(name => name.Contains(part, StringComparison.OrdinalIgnoreCase));
            if (similar.Count > 0)
            {
                return $"Did you mean {Wording.List(similar, "or")}?";
            }
        }

        return $"Name one of its methods: {Wording.List(names, "or")}.";
    }

    private static ImmutableArray<MappedMethod> WithParameters(
        List<MappedMethod> overloads,
        string name,
        string parameterList
    )
    {
        var signature = WithoutSpaces(name + parameterList);
        var fitting = overloads.FindAll(mapped => WithoutSpaces(mapped.NameWithParameters) == signature);
        if (fitting.Count == 0)
        {
            var choices = Wording.List(overloads.Select(mapped => mapped.NameWithParameters), "or");
            throw new BadInputException(
                $"{name} has no overload {parameterList}. Leave out the parameters, or name {choices}."
            );
        }

        return [.. fitting];
    }

    private static string WithoutSpaces(string text) => text.Replace(" ", "", StringComparison.Ordinal);
}
