using ProfileScaler.Profiles;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Scaling.StartUp;

/// <summary>Finds code that seems to fill a cache, for <see cref="FirstUse"/>.</summary>
/// <remarks>
/// Such code runs just as often in each field process as in the whole suite. And the field demands that enter it are
/// exactly those that enter some code which many more tests reach, since that is where the cache is used.
/// </remarks>
internal static class FilledCaches
{
    /// <summary>Two segments can have the same few demands by chance.</summary>
    private const int FewestDemands = 5;

    /// <summary>How many times as many tests must reach the code that leads to a first use.</summary>
    private const int ManyMoreTests = 10;

    /// <summary>The ids of the segments, for recordings in which each field demand is a process.</summary>
    public static IEnumerable<string> Of(SegmentTable test, SegmentTable field)
    {
        var testRows = test.Rows.ToDictionary(row => row.Segment.Id);
        var demandsOf = DemandSignatures(field.Recording!);
        var shared =
            from inField in field.Rows
            where inField.Reach >= FewestDemands && demandsOf.ContainsKey(inField.Segment.Id)
            let inTest = testRows.GetValueOrDefault(inField.Segment.Id)
            where inTest?.Reach > 0
            group (InTest: inTest, InField: inField) by demandsOf[inField.Segment.Id];
        foreach (var sameDemands in shared)
        {
            var mostTests = sameDemands.Max(pair => pair.InTest.Reach);
            foreach (var (inTest, inField) in sameDemands)
            {
                var isRareInTest =
                    inTest.Reach <= test.Recording!.Processes && inTest.Reach * ManyMoreTests <= mostTests;
                var doesSameWork = (double?)inTest.Count / inTest.Reach == (double?)inField.Count / inField.Reach;
                if (isRareInTest && doesSameWork)
                {
                    yield return inField.Segment.Id;
                }
            }
        }
    }

    /// <summary>For each segment, a hash of the list of kept demands that entered it.</summary>
    private static Dictionary<string, ulong> DemandSignatures(Profile field)
    {
        var idsByMap = field.Assemblies.ToDictionary(build => build.Packed.Id, build => build.SegmentIds());
        var signatures = new Dictionary<string, ulong>();
        foreach (var (index, demand) in field.KeptDemands.Index())
        {
            var number = BitConverter.GetBytes(index);
            foreach (var id in demand.SegmentIds(idsByMap))
            {
                signatures[id] = Checksum.Append(
                    signatures.GetValueOrDefault(id, Checksum.Empty),
                    number,
                    number.Length
                );
            }
        }

        return signatures;
    }
}
