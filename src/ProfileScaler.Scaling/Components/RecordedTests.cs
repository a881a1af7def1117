using ProfileScaler.Input;
using ProfileScaler.Input.Tables;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability.Systems.Reading;

namespace ProfileScaler.Scaling.Components;

/// <summary>Takes the tests of a system's components from the calls in a recorded profile.</summary>
/// <remarks>
/// More tests lower the system's bound, so no call may count twice, and a component whose code is not found gets no
/// tests. Components that the user declared identical act as one, which is called a group here; any other component is
/// a group by itself. "Tests for components" in docs/reference/bounds.md states the rules.
/// </remarks>
internal static class RecordedTests
{
    /// <summary>The number of tests of each group, in the order of <see cref="NamedStructure.Members"/>.</summary>
    /// <param name="table">The recorded profile.</param>
    /// <param name="path">Its path, for messages.</param>
    /// <param name="system">The system, whose components are named after their code.</param>
    /// <param name="warn">Receives a note of what was counted for each component, and any warning.</param>
    /// <exception cref="BadInputException">
    /// The profile has a failure or several builds, a name is ambiguous, or two groups share code.
    /// </exception>
    public static long[] Of(SegmentTable table, string path, NamedStructure system, Action<string> warn)
    {
        var profile = table.Recording!;
        if (profile.Failures > 0)
        {
            throw new BadInputException(
                $"{path} records {Wording.Count(profile.Failures, "failure")}, "
                    + "and the bound holds for failure-free tests only. Mend the fault, and record again."
            );
        }

        var callsByName = FindComponents(table, path, system);
        RequireSeparateCode(system, callsByName);
        foreach (var (name, calls) in callsByName)
        {
            warn(WhatWasCounted(path, name, calls));
        }

        long[] tests = [.. system.Members.Select(group => TestsOfGroup(group, callsByName))];

        // More tests than demands suggests that one demand's input went to several components.
        var totalTests = tests.Sum(count => (double)count);
        if (totalTests > profile.Demands)
        {
            warn(
                $"{path} has more calls of components than its {Wording.Count(profile.Demands, "demand")}. "
                    + "Each call counts as an independent test. If components were given the same inputs, "
                    + "the bound is too optimistic: count each input once, in a table."
            );
        }

        return tests;
    }

    /// <summary>Each component's code, by its name or else by its label. It is null where neither is found.</summary>
    private static Dictionary<string, ComponentCalls?> FindComponents(
        SegmentTable table,
        string path,
        NamedStructure system
    )
    {
        var code = new ComponentCode(table, path);
        var callsByName = new Dictionary<string, ComponentCalls?>();
        foreach (var name in system.Names.All)
        {
            var calls = code.Find(name);
            var label = system.Names.LabelOf(name);
            if (calls is null && label is not null)
            {
                calls = code.Find(label);
            }

            callsByName.Add(name, calls);
        }

        return callsByName;
    }

    /// <summary>Refuses a method that belongs to two groups, since its calls would count as tests of both.</summary>
    private static void RequireSeparateCode(NamedStructure system, Dictionary<string, ComponentCalls?> callsByName)
    {
        var firstOwners = new Dictionary<CalledMethod, Owner>();
        foreach (var (group, names) in system.Members.Index())
        {
            foreach (var name in names)
            {
                var methods = callsByName[name]?.Methods ?? [];
                foreach (var method in methods)
                {
                    firstOwners.TryAdd(method, new Owner(group, name));
                    var firstOwner = firstOwners[method];
                    if (firstOwner.Group != group)
                    {
                        throw SharedCode(firstOwner.Name, name, method);
                    }
                }
            }
        }
    }

    private static BadInputException SharedCode(string first, string second, CalledMethod method) =>
        new(
            $"{Messages.Quote(first)} and {Messages.Quote(second)} both hold {method.Name}, "
                + "whose calls would count twice. Name separate code, or declare them --identical."
        );

    private static string WhatWasCounted(string path, string name, ComponentCalls? calls)
    {
        if (calls is null)
        {
            return $"{path} has no method, type or assembly {Messages.Quote(name)}: taken as 0 tests.";
        }

        return $"{Messages.Quote(name)} has {Wording.Count(calls.Tests, "test")}: the calls of {calls.CountedMethods}.";
    }

    /// <summary>
    /// Identical components add their tests. If any of them share a method, the sum could count a call twice, so the
    /// group gets only the tests of its best tested member.
    /// </summary>
    private static long TestsOfGroup(ImmutableArray<string> names, Dictionary<string, ComponentCalls?> callsByName)
    {
        var found = names.Select(name => callsByName[name]).OfType<ComponentCalls>().ToList();
        var methods = found.SelectMany(member => member.Methods).ToList();
        var membersShareCode = methods.Distinct().Count() < methods.Count;
        if (membersShareCode)
        {
            return found.Max(member => member.Tests);
        }

        return found.Sum(member => member.Tests);
    }

    /// <summary>A component that holds a method: the index of its group, and its own name.</summary>
    private sealed record Owner(int Group, string Name);
}
