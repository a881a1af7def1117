using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Flow.Calls;

/// <summary>
/// Lists a profile's methods, each with a key for limits files that an edit outside the method does not change.
/// </summary>
internal static class RoutineList
{
    /// <summary>Every method, in the order of the profile's rows.</summary>
    public static List<Routine> Of(Profile profile)
    {
        var routines = new List<Routine>();
        var keys = new UniqueKeys();
        var firstRow = 0;
        foreach (var counted in ProfileRows.Methods(profile))
        {
            var method = counted.Method;
            var key = keys.Next($"{method.Name}({method.Parameters}){SuffixOf(method)}");
            routines.Add(new Routine(counted, firstRow, key));
            firstRow += counted.Counts.Length;
        }

        return routines;
    }

    /// <summary>
    /// Code that the compiler moved out of a method, such as a lambda, has that method's name. A suffix tells it apart.
    /// </summary>
    private static string SuffixOf(MethodMap method)
    {
        if (method.Kind is not (MethodKind.StateMachine or MethodKind.Nested))
        {
            return "";
        }

        var localFunction = LocalFunctionName(method);
        if (method.Kind == MethodKind.StateMachine)
        {
            return localFunction is null ? " body" : $" {localFunction} body";
        }

        if (localFunction is not null)
        {
            return $" {localFunction}";
        }

        var holdsUsersCode = method.Segments.Any(segment => segment.Length > 0);
        return holdsUsersCode ? " lambda" : " plumbing";
    }

    /// <summary>The name in the source of the local function that a method was compiled from, if it was.</summary>
    private static string? LocalFunctionName(MethodMap method)
    {
        var match = CompilerNames.LocalFunction().Match(method.Signature);
        return match.Success ? match.Groups[1].Value : null;
    }
}
