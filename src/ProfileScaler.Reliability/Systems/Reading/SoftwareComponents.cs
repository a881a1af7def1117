using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// The components that the user declares to be the only ones with software. Having no tests never makes a component
/// hardware only, since untested software looks just the same.
/// </summary>
internal static class SoftwareComponents
{
    /// <summary>The system, with every other component marked as hardware only.</summary>
    public static NamedStructure Declare(NamedStructure system, IEnumerable<string> namesOrLabels)
    {
        var withSoftware = namesOrLabels.Select(text => NameOf(text, system.Names)).ToHashSet();
        if (withSoftware.Count == 0)
        {
            throw new BadInputException("--software needs at least one component. Part them with commas, as in a,b,c.");
        }

        var identical = system.Members.Where(group => group.Length > 1).SelectMany(group => group);
        var leftOut = identical.FirstOrDefault(name => !withSoftware.Contains(name));
        if (leftOut is not null)
        {
            throw new BadInputException(
                $"--identical says that {Messages.Quote(leftOut)} runs software. Name it in --software too."
            );
        }

        return system with
        {
            HardwareOnly = [.. system.Names.All.Except(withSoftware)],
        };
    }

    /// <summary>Each component's tests, with null for one that is hardware only.</summary>
    /// <exception cref="BadInputException">Such a component has tests, which suggests that it has software.</exception>
    public static long?[] TestsOf(NamedStructure system, long[] tests)
    {
        var testsOfSoftware = new long?[tests.Length];
        foreach (var (component, members) in system.Members.Index())
        {
            var isHardwareOnly = system.HardwareOnly.Contains(members[0]);
            if (isHardwareOnly && tests[component] > 0)
            {
                throw new BadInputException(
                    $"{Messages.Quote(members[0])} has tests, but --software leaves it out. "
                        + "Name it there or, if it has no software, take its tests away."
                );
            }

            testsOfSoftware[component] = isHardwareOnly ? null : tests[component];
        }

        return testsOfSoftware;
    }

    private static string NameOf(string nameOrLabel, ComponentNames names) =>
        names.Find(nameOrLabel)
        ?? throw new BadInputException(
            $"--software names {Messages.Quote(nameOrLabel)}, which is not a component of the system. "
                + $"Choose from {Wording.List(names.All)}."
        );
}
