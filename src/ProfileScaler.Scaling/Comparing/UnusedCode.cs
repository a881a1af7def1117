using ProfileScaler.Profiles.Selection;
using ProfileScaler.Profiles.Tables;

namespace ProfileScaler.Scaling.Comparing;

/// <summary>An assembly, namespace or type of which nothing ran, in test or in the field.</summary>
/// <param name="Name">What it is, as in "the namespace Shop.Migrations".</param>
/// <param name="Glob">The value of <c>--exclude</c> that leaves it out.</param>
/// <param name="Length">What it adds to L.</param>
internal sealed record UnusedCode(string Name, string Glob, double Length)
{
    /// <summary>The longest, or the narrowest of those that hold the same code. Null if none is known.</summary>
    public static UnusedCode? Largest(Comparison comparison)
    {
        if (!comparison.Field.HasFlowGraph)
        {
            return null;
        }

        var inScope = comparison.Segments.Where(row => row.Segment.Length > 0).ToDictionary(row => row.Segment.Id);
        var lengths = comparison.Field.Rows.ToDictionary(row => row.Segment.Id, row => row.DeployedLength);
        var units = new Dictionary<(string Name, string Glob), (double Length, bool Ran)>();
        foreach (var counted in ProfileRows.Methods(comparison.Field.Recording!))
        {
            var ids = counted.Counts.Select((_, index) => counted.Assembly.SegmentId(counted.Method, index));
            var rows = ids.Where(inScope.ContainsKey).Select(id => inScope[id]).ToList();
            var length = rows.Sum(row => lengths[row.Segment.Id]);
            var ran = rows.Exists(row => row.TestRate > 0 || row.FieldRate > 0);
            foreach (var unit in UnitsAround(CodeName.OfMethod(counted.Assembly.Name, counted.Method)))
            {
                var soFar = units.GetValueOrDefault(unit);
                units[unit] = (soFar.Length + length, soFar.Ran || ran);
            }
        }

        return units
            .Where(unit => unit.Value is { Ran: false, Length: > 0 })
            .Select(unit => new UnusedCode(unit.Key.Name, unit.Key.Glob, unit.Value.Length))
            .MaxBy(unit => (unit.Length, unit.Glob.TrimEnd('*').Length));
    }

    private static IEnumerable<(string Name, string Glob)> UnitsAround(CodeName code)
    {
        yield return ($"the assembly {code.Assembly}", code.Assembly!);

        var outermostType = code.Types.Count > 0 ? code.Types[0].Split('.') : [];
        for (var depth = 1; depth < outermostType.Length; depth++)
        {
            var space = string.Join('.', outermostType[..depth]);
            yield return ($"the namespace {space}", $"[{code.Assembly}]{space}.*");
        }

        foreach (var type in code.Types.Distinct())
        {
            yield return ($"the type {type}", $"[{code.Assembly}]{type}");
        }
    }
}
