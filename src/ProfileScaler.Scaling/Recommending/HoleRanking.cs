namespace ProfileScaler.Scaling.Recommending;

/// <summary>Puts holes in the order in which to close them.</summary>
internal static class HoleRanking
{
    /// <summary>Greatest share first.</summary>
    public static IEnumerable<Hole> ByShare(IEnumerable<Hole> holes, bool hasField) =>
        holes
            .OrderBy(hole => WaitsForOwnCode(hole, hasField))
            .ThenByDescending(hole => hole.Share)
            .ThenByDescending(hole => hole.Length);

    /// <summary>Groups the holes by method, and orders the methods by urgency and then by share.</summary>
    /// <param name="holes">The holes.</param>
    /// <param name="testedMethods">The assembly and name of each method of which any part is tested.</param>
    /// <param name="hasField">Whether there is a field profile.</param>
    public static ImmutableArray<MethodHoles> ByMethod(
        IEnumerable<Hole> holes,
        HashSet<(string? Assembly, string Method)> testedMethods,
        bool hasField
    )
    {
        // An assembly that nothing is known to run is often a tool of the tests, and would fill the list.
        var testedAssemblies = testedMethods.Select(method => method.Assembly).ToHashSet();
        var byWhetherIdle = holes.ToLookup(hole =>
            !hasField && hole.Segments[0].Assembly is string assembly && !testedAssemblies.Contains(assembly)
        );
        var methods = new List<MethodHoles>();
        foreach (var assembly in byWhetherIdle[true].GroupBy(hole => hole.Segments[0].Assembly))
        {
            methods.Add(new MethodHoles([.. ByShare(assembly, hasField)], IsCalled: false) { IsWholeAssembly = true });
        }

        foreach (
            var group in byWhetherIdle[false].GroupBy(hole => (hole.Urgency, hole.Segments[0].Assembly, hole.Member))
        )
        {
            // Where no test calls the method, the place to start is its beginning.
            var isCalled = testedMethods.Contains((group.Key.Assembly, group.Key.Member));
            var ordered = isCalled
                ? ByShare(group, hasField)
                : group.OrderBy(hole => hole.Segments[0].Line ?? int.MaxValue);
            methods.Add(new MethodHoles([.. ordered], isCalled));
        }

        return
        [
            .. methods
                .OrderBy(method => method.First.Urgency)
                .ThenBy(method => WaitsForOwnCode(method.First, hasField))
                .ThenByDescending(method => method.Share)
                .ThenByDescending(method => method.Length),
        ];
    }

    /// <summary>Generated code is bulky, and with no field profile nothing shows that any of it is used.</summary>
    private static bool WaitsForOwnCode(Hole hole, bool hasField) => hole.IsGenerated && !hasField;
}
