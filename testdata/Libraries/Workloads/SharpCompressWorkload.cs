using SharpCompress.Common;
using SharpCompress.Readers;
using SharpCompress.Writers;

namespace Libraries.Workloads;

internal static class SharpCompressWorkload
{
    /// <summary>Packs and unpacks a zip archive with each of four compressors.</summary>
    public static IEnumerable<string> Exercise()
    {
        foreach (
            var compression in (CompressionType[])
                [CompressionType.Deflate, CompressionType.BZip2, CompressionType.LZMA, CompressionType.PPMd]
        )
        {
            var archive = new MemoryStream();
            using (
                IWriter writer = WriterFactory.Open(
                    archive,
                    ArchiveType.Zip,
                    new WriterOptions(compression) { LeaveStreamOpen = true }
                )
            )
            {
                writer.Write("plant.log", new MemoryStream(Sample.Log), new DateTime(2020, 1, 1));
            }

            yield return $"{compression} {Sample.Digest(archive.ToArray())}";

            archive.Position = 0;
            using IReader reader = ReaderFactory.Open(archive);
            while (reader.MoveToNextEntry())
            {
                using Stream entry = reader.OpenEntryStream();
                yield return $"{reader.Entry.Key} {Sample.Digest(Sample.ReadAll(entry))}";
            }
        }
    }
}
