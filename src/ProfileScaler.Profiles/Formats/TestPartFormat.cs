using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>The per-test part of a <c>.psprof</c> file. Each index is stored as its step from the one before.</summary>
internal static class TestPartFormat
{
    public static void Write(EnvelopeWriter writer, ImmutableArray<TestPart> tests)
    {
        writer.WriteNumber(tests.Length);
        foreach (var test in tests)
        {
            writer.WriteText(test.Name);
            writer.WriteNumber(test.Runs);
            writer.WriteNumber(test.Duration.Ticks);
            writer.WriteNumber(test.Counts.Length);
            foreach (var (mapId, indices, counts) in test.Counts)
            {
                writer.WriteText(mapId);
                writer.WriteNumbers([
                    .. indices.Select((index, position) => (long)index - (position > 0 ? indices[position - 1] : 0)),
                ]);
                writer.WriteNumbers(counts);
            }
        }
    }

    /// <exception cref="InvalidDataException">A test's counts do not fit the assemblies.</exception>
    public static ImmutableArray<TestPart> Read(EnvelopeReader reader, IEnumerable<AssemblyCounts> assemblies)
    {
        var sizes = assemblies
            .DistinctBy(assembly => assembly.Packed.Id)
            .ToDictionary(assembly => assembly.Packed.Id, assembly => assembly.Counts.Length);
        return ReadList(reader, () =>
            new TestPart(
                reader.ReadText(),
                reader.ReadNumber(),
                new TimeSpan(reader.ReadNumber()),
                ReadList(reader, () => ReadCounts(reader, sizes))
            )
        );
    }

    private static SparseCounts ReadCounts(EnvelopeReader reader, Dictionary<string, int> sizes)
    {
        var (mapId, steps, counts) = (reader.ReadText(), reader.ReadNumbers(), reader.ReadNumbers());
        var (size, index) = (sizes.GetValueOrDefault(mapId), 0);
        return new SparseCounts(
            mapId,
            Array.ConvertAll(steps, step =>
                step < size - index && steps.Length == counts.Length
                    ? index += (int)step
                    : throw new InvalidDataException("it is damaged (a test's counts do not fit its program map)")
            ),
            counts
        );
    }

    private static ImmutableArray<T> ReadList<T>(EnvelopeReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadLength()).Select(_ => read())];
}
