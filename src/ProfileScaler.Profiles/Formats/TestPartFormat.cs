using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>
/// Writes and reads each test's own counts in a <c>.psprof</c> file. The index of a count is stored as its step from
/// the index before, since small numbers take fewer bytes. See docs/reference/formats.md.
/// </summary>
internal static class TestPartFormat
{
    private const string DoesNotFit = "it is damaged (a test's counts do not fit its program map)";

    public static void Write(EnvelopeWriter writer, ImmutableArray<TestPart> tests) =>
        writer.WriteList(tests, WriteTest);

    /// <exception cref="InvalidDataException">A test's counts do not fit the assemblies.</exception>
    public static ImmutableArray<TestPart> Read(EnvelopeReader reader, IEnumerable<AssemblyCounts> assemblies)
    {
        var segmentsByMap = new Dictionary<string, int>();
        foreach (var assembly in assemblies)
        {
            segmentsByMap.TryAdd(assembly.Packed.Id, assembly.Counts.Length);
        }

        return reader.ReadList(() => ReadTest(reader, segmentsByMap));
    }

    private static void WriteTest(EnvelopeWriter writer, TestPart test)
    {
        writer.WriteText(test.Name);
        writer.WriteNumber(test.Runs);
        writer.WriteNumber(test.Duration.Ticks);
        writer.WriteList(test.Counts, WriteCounts);
    }

    private static TestPart ReadTest(EnvelopeReader reader, Dictionary<string, int> segmentsByMap)
    {
        var name = reader.ReadText();
        var runs = reader.ReadNumber();
        var ticks = reader.ReadNumber();
        var counts = reader.ReadList(() => ReadCounts(reader, segmentsByMap));
        return new TestPart(name, runs, new TimeSpan(ticks), counts);
    }

    private static void WriteCounts(EnvelopeWriter writer, SparseCounts build)
    {
        var steps = new long[build.Indices.Length];
        long previousIndex = 0;
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = build.Indices[i] - previousIndex;
            previousIndex = build.Indices[i];
        }

        writer.WriteText(build.MapId);
        writer.WriteNumbers(steps);
        writer.WriteNumbers(build.Counts);
    }

    private static SparseCounts ReadCounts(EnvelopeReader reader, Dictionary<string, int> segmentsByMap)
    {
        var mapId = reader.ReadText();
        var steps = reader.ReadNumbers();
        var counts = reader.ReadNumbers();

        var hasMap = segmentsByMap.TryGetValue(mapId, out var segments);
        if (!hasMap || steps.Length != counts.Length)
        {
            throw new InvalidDataException(DoesNotFit);
        }

        var indices = new int[steps.Length];
        var index = 0;
        for (var i = 0; i < steps.Length; i++)
        {
            var passesLastSegment = steps[i] >= segments - index;
            if (passesLastSegment)
            {
                throw new InvalidDataException(DoesNotFit);
            }

            index += (int)steps[i];
            indices[i] = index;
        }

        return new SparseCounts(mapId, indices, counts);
    }
}
