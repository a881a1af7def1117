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

    /// <summary>Packs many files into a tar archive with each of three compressors, and reads them back.</summary>
    public static IEnumerable<string> Vary()
    {
        foreach (
            var compression in (CompressionType[])[CompressionType.None, CompressionType.GZip, CompressionType.LZip]
        )
        {
            var archive = new MemoryStream();
            var options = new WriterOptions(compression) { LeaveStreamOpen = true };
            using (IWriter writer = WriterFactory.Open(archive, ArchiveType.Tar, options))
            {
                for (int day = 1; day <= 30; day++)
                {
                    writer.Write($"logs/{day}.log", new MemoryStream(Sample.Log[..(day * 99)]), DateTime.UnixEpoch);
                }
            }

            archive.Position = 0;
            using IReader reader = ReaderFactory.Open(archive);
            while (reader.MoveToNextEntry())
            {
                using Stream entry = reader.OpenEntryStream();
                yield return Sample.Digest(Sample.ReadAll(entry));
            }
        }
    }
}
