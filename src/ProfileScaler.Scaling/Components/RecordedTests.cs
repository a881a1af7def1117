using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability.Systems.Reading;

namespace ProfileScaler.Scaling.Components;

/// <summary>Takes the tests of a system's components from the calls in a recorded profile.</summary>
internal static class RecordedTests
{
    public static long[] Of(Profile profile, string path, NamedStructure system, Action<string> warn)
    {
        if (profile.Failures > 0)
        {
            throw new BadInputException(
                $"{path} records {Wording.Count(profile.Failures, "failure")}, and the bound holds for failure-free tests only. Mend the fault, and record again."
            );
        }

        var code = new ComponentCode(profile, path);
        var found = system
            .Names.All.Select(name =>
                (
                    Name: name,
                    Code: code.Find(name) ?? (system.Names.LabelOf(name) is { } label ? code.Find(label) : null)
                )
            )
            .ToDictionary();
        RequireSeparateCode(system, found);
        foreach (var (name, calls) in found)
        {
            warn(
                calls is null
                    ? $"{path} has no method, type or assembly {Messages.Quote(name)}: taken as 0 tests."
                    : $"{Messages.Quote(name)} has {Wording.Count(calls.Count, "test")}: the calls of {calls.Counted}."
            );
        }

        long[] tests =
        [
            .. system.Members.Select(members =>
                Tests([.. members.Select(member => found[member]).OfType<ComponentCalls>()])
            ),
        ];
        if (tests.Sum(count => (double)count) > profile.Demands)
        {
            warn(
                $"{path} has more calls of components than its {Wording.Count(profile.Demands, "demand")}. Each call counts as an independent test. If components were given the same inputs, the bound is too optimistic: count each input once, in a table."
            );
        }

        return tests;
    }

    // Identical components add their tests, but calls of the same code count once.
    private static long Tests(List<ComponentCalls> members) =>
        members.Sum(member => member.Methods.Count) == members.SelectMany(member => member.Methods).Distinct().Count()
            ? members.Sum(member => member.Count)
            : members.Max(member => member.Count);

    private static void RequireSeparateCode(NamedStructure system, Dictionary<string, ComponentCalls?> found)
    {
        Dictionary<CalledMethod, (int Component, string Name)> owners = [];
        foreach (
            var (component, name) in system
                .Members.Index()
                .SelectMany(group => group.Item.Select(name => (group.Index, name)))
        )
        {
            if (
                found[name]
                    ?.Methods.Find(method =>
                        !owners.TryAdd(method, (component, name)) && owners[method].Component != component
                    ) is
                { } shared
            )
            {
                throw new BadInputException(
                    $"{Messages.Quote(owners[shared].Name)} and {Messages.Quote(name)} both hold {shared.Name}, whose calls would count twice. Name separate code, or declare them --identical."
                );
            }
        }
    }
}
