using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles;

namespace ProfileScaler.Scaling.Components;

/// <summary>Finds the method, type or assembly that a component of a system names, in a recorded profile.</summary>
/// <param name="table">The recorded profile.</param>
/// <param name="path">Its path, for messages.</param>
internal sealed class ComponentCode(SegmentTable table, string path)
{
    private readonly Profile profile = table.Recording!;
    private readonly List<CalledMethod> methods = [.. MethodsOf(table)];

    /// <summary>
    /// The code that has this name in full, or failing that, whose name ends with it. Null if there is none.
    /// </summary>
    /// <exception cref="BadInputException">The name is ambiguous, or the profile holds several builds.</exception>
    public ComponentCalls? Find(string name)
    {
        RequireOneBuild();

        var meanings = Meanings(fullName => fullName == name);
        if (meanings.Count == 0)
        {
            meanings = Meanings(fullName => EndsWithWholeParts(fullName, name));
        }

        if (meanings.Count == 0)
        {
            return null;
        }

        if (meanings.Count > 1)
        {
            var choices = Wording.List(meanings.Select(meaning => meaning.Description), "or");
            throw new BadInputException(
                $"In {path}, {Messages.Quote(name)} may mean {choices}. Name the component in full."
            );
        }

        return ComponentCalls.Of(meanings[0].Methods, profile);
    }

    private static IEnumerable<CalledMethod> MethodsOf(SegmentTable table)
    {
        var leftOut = table.Rows.Where(row => row.Segment.IsLeftOut).Select(row => row.Segment.Id).ToHashSet();

        // An assembly that was imported from a coverage report does not say which method calls which.
        foreach (var assembly in table.Recording!.Assemblies.Where(assembly => !assembly.Map.Imported))
        {
            foreach (var entry in assembly.Methods())
            {
                var segmentCounts = entry.Counts;
                if (segmentCounts.Count > 0)
                {
                    yield return new CalledMethod(assembly.Map.Name, entry.Method, Calls: segmentCounts[0])
                    {
                        IsLeftOut = leftOut.Contains(assembly.Map.SegmentId(entry.Method, 0)),
                    };
                }
            }
        }
    }

    /// <summary>"Plant.ChannelA.Vote" ends with "ChannelA.Vote" in this sense, but not with "A.Vote".</summary>
    private static bool EndsWithWholeParts(string fullName, string ending)
    {
        if (fullName.Length <= ending.Length || !fullName.EndsWith(ending, StringComparison.Ordinal))
        {
            return false;
        }

        // A dot comes before a type or a member, and either of the other signs before a nested type.
        var characterBefore = fullName[fullName.Length - ending.Length - 1];
        return characterBefore is '.' or '+' or '/';
    }

    private void RequireOneBuild()
    {
        foreach (var (assembly, builds) in profile.Assemblies.CountBy(build => build.Map.Name))
        {
            if (builds > 1)
            {
                throw new BadInputException(
                    $"{path} holds several builds of {assembly}, and tests of one say nothing of another. "
                        + "Record one build."
                );
            }
        }
    }

    /// <summary>Each method, type and assembly whose full name matches. Overloads count as one method.</summary>
    private List<Meaning> Meanings(Func<string, bool> matches)
    {
        var asMethod = methods
            .Where(method => matches(method.Name))
            .GroupBy(method => $"the method {method.Name} of {method.Assembly}");
        var asType = methods
            .Where(method => matches(method.Type))
            .GroupBy(method => $"the type {method.Type} of {method.Assembly}");
        var asAssembly = methods
            .Where(method => matches(method.Assembly))
            .GroupBy(method => $"the assembly {method.Assembly}");

        var groups = asMethod.Concat(asType).Concat(asAssembly).Where(group => group.Any(method => !method.IsLeftOut));
        return [.. groups.Select(group => new Meaning(group.Key, [.. group]))];
    }

    /// <summary>One thing that a name may stand for, in words for a message, and the methods that it holds.</summary>
    private sealed record Meaning(string Description, List<CalledMethod> Methods);
}
