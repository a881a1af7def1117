namespace ProfileScaler.Runtime.Format;

/// <summary>
/// The segments of one build that one demand entered. Neighbours tend to run together, so the set is stored as pairs of
/// numbers: how many segments are passed over, and how many then follow one another. Each is unsigned LEB128.
/// </summary>
/// <param name="mapId">The id of the build's map.</param>
/// <param name="runs">The pairs.</param>
internal sealed class SegmentSet(string mapId, byte[] runs)
{
    public string MapId => mapId;

    /// <summary>About how many bytes it takes in a file.</summary>
    public int Size => mapId.Length + runs.Length;

    private byte[] Runs => runs;

    /// <param name="mapId">The id of the build's map.</param>
    /// <param name="segments">The positions of the segments among the build's counts, in ascending order.</param>
    public static SegmentSet Of(string mapId, IReadOnlyList<int> segments)
    {
        var runs = new List<byte>();
        var endOfLastRun = 0;
        var next = 0;
        while (next < segments.Count)
        {
            var start = segments[next];
            var length = 1;
            while (next + length < segments.Count && segments[next + length] == start + length)
            {
                length++;
            }

            AddNumber(runs, start - endOfLastRun);
            AddNumber(runs, length);
            endOfLastRun = start + length;
            next += length;
        }

        return new SegmentSet(mapId, [.. runs]);
    }

    public static void WriteAll(EnvelopeWriter writer, IReadOnlyList<SegmentSet> sets)
    {
        writer.WriteNumber(sets.Count);
        foreach (var set in sets)
        {
            writer.WriteText(set.MapId);
            writer.WriteBytes(set.Runs);
        }
    }

    public static List<SegmentSet> ReadAll(EnvelopeReader reader)
    {
        var sets = new List<SegmentSet>();
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            var mapId = reader.ReadText();
            var runs = reader.ReadBytes();
            sets.Add(new SegmentSet(mapId, runs));
        }

        return sets;
    }

    /// <summary>Whether all its segments are among those of a build that has so many.</summary>
    /// <exception cref="InvalidDataException">The set is damaged.</exception>
    public bool FitsIn(int segmentCount)
    {
        var position = 0;
        long end = 0;
        while (position < runs.Length)
        {
            var passedOver = ReadNumber(ref position);
            var length = ReadNumber(ref position);
            end += passedOver + length;
        }

        return end <= segmentCount;
    }

    /// <summary>The positions of the segments, in ascending order.</summary>
    public List<int> Segments()
    {
        var segments = new List<int>();
        var position = 0;
        var next = 0;
        while (position < runs.Length)
        {
            next += (int)ReadNumber(ref position);
            for (var left = ReadNumber(ref position); left > 0; left--)
            {
                segments.Add(next);
                next++;
            }
        }

        return segments;
    }

    private static void AddNumber(List<byte> bytes, int number)
    {
        for (; number >= 0x80; number >>= 7)
        {
            bytes.Add((byte)(number | 0x80));
        }

        bytes.Add((byte)number);
    }

    private long ReadNumber(ref int position)
    {
        long number = 0;
        for (var shift = 0; shift < 32 && position < runs.Length; shift += 7)
        {
            var next = runs[position++];
            number |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return number;
            }
        }

        throw new InvalidDataException("it is damaged (a demand's segments cannot be read)");
    }
}
