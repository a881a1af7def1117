namespace ProfileScaler.Runtime.Format;

/// <summary>A test's start or end, with what its process counted since the entry before.</summary>
internal sealed class JournalEntry(string test, bool ended, long ticks, List<ModuleGrowth> growth)
{
    public string Test => test;

    public bool Ended => ended;

    /// <summary>How long a test that has ended took.</summary>
    public long Ticks => ticks;

    public List<ModuleGrowth> Growth => growth;
}

/// <summary>The counters of one module that grew, and by how much.</summary>
internal sealed class ModuleGrowth(string mapId, long[] indices, long[] counts)
{
    public string MapId => mapId;

    public long[] Indices => indices;

    public long[] Counts => counts;
}

/// <summary>The journal of one test host: entries one after another, each an envelope after its length. It lives only while <c>test</c> runs.</summary>
internal static class JournalFile
{
    private const string Magic = "PSTEST\n";
    private const int Version = 1;

    public static void Append(Stream journal, JournalEntry entry)
    {
        using var envelope = new MemoryStream();
        var writer = new EnvelopeWriter(envelope, Magic, Version);
        writer.WriteText(entry.Test);
        writer.WriteNumber(entry.Ended ? 1 : 0);
        writer.WriteNumber(entry.Ticks);
        writer.WriteNumber(entry.Growth.Count);
        foreach (var module in entry.Growth)
        {
            writer.WriteText(module.MapId);
            writer.WriteNumbers(module.Indices);
            writer.WriteNumbers(module.Counts);
        }

        writer.Finish();
        journal.Write(BitConverter.GetBytes((int)envelope.Length), 0, sizeof(int));
        envelope.WriteTo(journal);
        journal.Flush();
    }

    /// <summary>Reads every whole entry. The last one may have been cut short by the host's end.</summary>
    public static IEnumerable<JournalEntry> Read(Stream journal)
    {
        using var entries = new BinaryReader(journal);
        while (
            journal.Length - journal.Position >= sizeof(int)
            && entries.ReadInt32() is var length
            && length <= journal.Length - journal.Position
        )
        {
            var reader = new EnvelopeReader(entries.ReadBytes(length), Magic, Version);
            var entry = new JournalEntry(reader.ReadText(), reader.ReadNumber() != 0, reader.ReadNumber(), []);
            for (var left = reader.ReadLength(); left > 0; left--)
            {
                entry.Growth.Add(new ModuleGrowth(reader.ReadText(), reader.ReadNumbers(), reader.ReadNumbers()));
            }

            yield return entry;
        }
    }
}
