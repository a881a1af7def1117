namespace ProfileScaler.Instrumentation.Caching;

/// <summary>
/// Writes and reads the lists of which a cache entry is made. Only the build of the tool that wrote an entry ever
/// reads it, so its layout has no version.
/// </summary>
internal static class EntryParts
{
    public static void WriteTexts(this BinaryWriter writer, IReadOnlyCollection<string> texts)
    {
        writer.Write(texts.Count);
        foreach (var text in texts)
        {
            writer.Write(text);
        }
    }

    public static List<string> ReadTexts(this BinaryReader reader)
    {
        var texts = new List<string>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            texts.Add(reader.ReadString());
        }

        return texts;
    }

    public static void WriteBlock(this BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadBlock(this BinaryReader reader) => reader.ReadBytes(reader.ReadInt32());
}
