using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Scaling.Components;

/// <summary>A component's code, and the calls of it that count as its tests.</summary>
/// <remarks>
/// Too many tests would make a system's bound too low, so the rule, which is this project's own, counts few. Only a
/// component's entries count: its ordinary methods that it does not call itself, since a method that it calls itself
/// would count one test many times. Of those, the demand methods are added up. A component with no demand method gets
/// the calls of its busiest entry alone, since one test may call several.
/// </remarks>
/// <param name="Methods">All of the component's methods.</param>
/// <param name="Tests">The number of its tests.</param>
/// <param name="CountedMethods">The methods whose calls were counted, in words that follow "the calls of".</param>
internal sealed record ComponentCalls(List<CalledMethod> Methods, long Tests, string CountedMethods)
{
    private const string NoEntry = "no method, since it calls each of them itself";

    public static ComponentCalls Of(List<CalledMethod> methods, Profile profile)
    {
        // A method that is left out still calls others, which must not become entries for want of it.
        var calledInside = SignaturesCalledBy(methods, profile);
        var entries = methods.FindAll(method =>
            method.Map.Kind == MethodKind.Ordinary && !method.IsLeftOut && !calledInside.Contains(method.Map.Signature)
        );

        var counted = EntriesToCount(methods, entries);
        if (counted.Count == 0)
        {
            return new ComponentCalls(methods, Tests: 0, NoEntry);
        }

        var tests = counted.Sum(method => method.Calls);
        var names = Wording.List(counted.Select(method => method.Name));
        return new ComponentCalls(methods, tests, names);
    }

    private static List<CalledMethod> EntriesToCount(List<CalledMethod> methods, List<CalledMethod> entries)
    {
        if (methods.Exists(method => method.Map.IsDemand))
        {
            return entries.FindAll(method => method.Map.IsDemand);
        }

        var busiest = entries.MaxBy(method => method.Calls);
        return busiest is null ? [] : [busiest];
    }

    /// <summary>The methods that these ones call, and the overrides that such a call may run instead.</summary>
    private static HashSet<string> SignaturesCalledBy(List<CalledMethod> methods, Profile profile)
    {
        var segments = methods.SelectMany(method => method.Map.Segments);
        var calls = segments.SelectMany(segment => segment.Calls);
        var targets = calls.Select(call => call.Target).ToHashSet();

        var overrides = profile.Assemblies.SelectMany(assembly => assembly.Map.Overrides);
        var overridesOfTargets = overrides.Where(link => targets.Contains(link.Slot)).Select(link => link.Method);
        return [.. targets, .. overridesOfTargets];
    }
}
