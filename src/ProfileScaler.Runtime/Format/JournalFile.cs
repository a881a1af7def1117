namespace ProfileScaler.Runtime.Format;

/// <summary>
/// The journal of one test host: entries one after another, each an envelope after its length. It lives only while
/// <c>test</c> runs, so no release reads another's.
/// </summary>
internal static class JournalFile
{
    private const string Magic = "PSTEST\n";
    private const int Version = 1;

    public static void Append(Stream journal, JournalEntry entry)
    {
        using var envelope = new MemoryStream();
        Write(new EnvelopeWriter(envelope, Magic, Version), entry);
        journal.Write(BitConverter.GetBytes((int)envelope.Length), 0, sizeof(int));
        envelope.WriteTo(journal);
        journal.Flush();
    }

    /// <summary>Reads every whole entry. The last one may have been cut short by the host's end.</summary>
    public static IEnumerable<JournalEntry> Read(string path)
    {
        // A host that lingers may still have the file open.
        using var journal = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var entries = new BinaryReader(journal);
        var end = journal.Length;
        while (end - journal.Position >= sizeof(int))
        {
            var length = entries.ReadInt32();
            if (length > end - journal.Position)
            {
                yield break;
            }

            yield return ReadEntry(new EnvelopeReader(entries.ReadBytes(length), Magic, Version));
        }
    }

    private static void Write(EnvelopeWriter writer, JournalEntry entry)
    {
        writer.WriteNumber(entry.Call.Id);
        writer.WriteNumber((long)entry.Call.Role);
        writer.WriteNumber(entry.Call.Instance);
        writer.WriteText(entry.Call.Method);
        writer.WriteText(entry.Call.Name);
        writer.WriteNumber((long)entry.Happened);
        writer.WriteNumber(entry.UtcTicks);
        writer.WriteNumber(entry.Growth.Count);
        foreach (var slab in entry.Growth)
        {
            writer.WriteText(slab.MapId);
            writer.WriteNumber(slab.SoleCall);
            writer.WriteNumbers(slab.Indices);
            writer.WriteNumbers(slab.Counts);
        }

        SegmentSet.WriteAll(writer, entry.Entered);
        writer.Finish();
    }

    private static JournalEntry ReadEntry(EnvelopeReader reader)
    {
        var id = reader.ReadNumber();
        var role = (CallRole)reader.ReadNumber();
        var instance = reader.ReadNumber();
        var method = reader.ReadText();
        var name = reader.ReadText();
        var happened = (CallEvent)reader.ReadNumber();
        var utcTicks = reader.ReadNumber();

        var growth = new List<SlabGrowth>();
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            var mapId = reader.ReadText();
            var soleCall = reader.ReadNumber();
            var indices = reader.ReadNumbers();
            var counts = reader.ReadNumbers();
            growth.Add(new SlabGrowth(mapId, soleCall, indices, counts));
        }

        var call = new RunnerCall(id, role, instance, method, name);
        return new JournalEntry(call, happened, utcTicks, growth) { Entered = SegmentSet.ReadAll(reader) };
    }
}
