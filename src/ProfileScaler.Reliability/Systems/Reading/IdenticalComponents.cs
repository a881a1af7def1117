using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// Groups the components that the user declares to run the same software. They fail together, so each group counts as
/// one component (Bishop and Povyakalo, 2020).
/// </summary>
internal static class IdenticalComponents
{
    /// <summary>
    /// All the model's components in groups, in the model's order. One that is identical to no other is a group by
    /// itself, and declarations that share a member make one group.
    /// </summary>
    public static ImmutableArray<ImmutableArray<string>> Group(
        ComponentNames names,
        IReadOnlyList<IReadOnlyList<string>> declarations
    )
    {
        // A group is known by one of its members, its leader. At first every component leads itself.
        var leaderOf = names.All.ToDictionary(name => name);
        foreach (var declaration in declarations)
        {
            var members = MembersOf(declaration, names);
            var leadersToJoin = members.Select(member => leaderOf[member]).ToHashSet();
            foreach (var name in names.All)
            {
                if (leadersToJoin.Contains(leaderOf[name]))
                {
                    leaderOf[name] = members[0];
                }
            }
        }

        var groups = names.All.GroupBy(name => leaderOf[name]);
        return [.. groups.Select(group => group.ToImmutableArray())];
    }

    /// <summary>The names of the two or more different components that a declaration lists.</summary>
    private static List<string> MembersOf(IReadOnlyList<string> declaration, ComponentNames names)
    {
        var members = declaration.Select(nameOrLabel => NameOf(nameOrLabel, names)).Distinct().ToList();
        if (members.Count < 2)
        {
            throw new BadInputException(
                "--identical needs at least two components. Part them with commas, as in a,b,c."
            );
        }

        return members;
    }

    private static string NameOf(string nameOrLabel, ComponentNames names)
    {
        var name = names.Find(nameOrLabel);
        if (name is null)
        {
            throw new BadInputException(
                $"--identical names {Messages.Quote(nameOrLabel)}, which is not a component of the system. "
                    + $"Choose from {Wording.List(names.All)}."
            );
        }

        return name;
    }
}
