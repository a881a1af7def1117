using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Flow.Calls;

/// <summary>Lists a profile's methods, under names that an edit outside the method does not change.</summary>
internal static class Routines
{
    public static List<Routine> Of(Profile profile)
    {
        var routines = new List<Routine>();
        var keys = new UniqueKeys();
        var firstRow = 0;
        foreach (var counted in ProfileRows.Methods(profile))
        {
            routines.Add(
                new Routine(
                    counted,
                    firstRow,
                    keys.Next($"{counted.Method.Name}({counted.Method.Parameters}){Piece(counted.Method)}")
                )
            );
            firstRow += counted.Counts.Length;
        }

        return routines;
    }

    private static string Piece(MethodMap method) =>
        method.Kind switch
        {
            MethodKind.StateMachine => CompilerNames.LocalFunction().Match(method.Signature) is { Success: true } local
                ? $" {local.Groups[1]} body"
                : " body",
            MethodKind.Nested => CompilerNames.LocalFunction().Match(method.Signature) is { Success: true } local
                ? $" {local.Groups[1]}"
            : method.Segments.Any(segment => segment.Length > 0) ? " lambda"
            : " plumbing",
            _ => "",
        };
}

/// <summary>Numbers the second and later uses of a name.</summary>
internal sealed class UniqueKeys
{
    private readonly Dictionary<string, int> uses = [];

    public string Next(string name) =>
        (uses[name] = uses.GetValueOrDefault(name) + 1) is > 1 and var use ? $"{name} #{use}" : name;
}
