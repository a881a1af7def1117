using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Formats;

/// <summary>Writes and reads a list in a <c>.psprof</c> file: the number of its items, and then each item.</summary>
internal static class EnvelopeLists
{
    public static void WriteList<T>(
        this EnvelopeWriter writer,
        ImmutableArray<T> items,
        Action<EnvelopeWriter, T> writeItem
    )
    {
        writer.WriteNumber(items.Length);
        foreach (var item in items)
        {
            writeItem(writer, item);
        }
    }

    public static ImmutableArray<T> ReadList<T>(this EnvelopeReader reader, Func<T> readItem)
    {
        var length = reader.ReadLength();
        var items = ImmutableArray.CreateBuilder<T>();
        for (var i = 0; i < length; i++)
        {
            items.Add(readItem());
        }

        return items.ToImmutable();
    }
}
