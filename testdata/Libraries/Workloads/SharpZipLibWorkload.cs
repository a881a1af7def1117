using System.Text;
using ICSharpCode.SharpZipLib.BZip2;
using ICSharpCode.SharpZipLib.GZip;
using ICSharpCode.SharpZipLib.Tar;
using ICSharpCode.SharpZipLib.Zip;
using ICSharpCode.SharpZipLib.Zip.Compression;

namespace Libraries.Workloads;

internal static class SharpZipLibWorkload
{
    public static IEnumerable<string> Exercise()
    {
        yield return $"deflate {Deflate()}";

        var archive = new MemoryStream();
        using (var zip = new ZipOutputStream(archive) { IsStreamOwner = false })
        {
            foreach (int level in (int[])[0, 1, 9])
            {
                zip.SetLevel(level);
                zip.PutNextEntry(new ZipEntry($"level-{level}.log") { DateTime = new DateTime(2020, 1, 1) });
                zip.Write(Sample.Log);
            }
        }

        using var reader = new ZipFile(archive);
        foreach (ZipEntry entry in reader)
        {
            yield return $"{entry.Name} {entry.CompressedSize} {Sample.Digest(Sample.ReadAll(reader.GetInputStream(entry)))}";
        }

        var packed = new MemoryStream();
        BZip2.Compress(new MemoryStream(Sample.Log), packed, isStreamOwner: false, level: 1);
        yield return Sample.Digest(packed.ToArray());
        yield return Sample.Digest(Sample.ReadAll(new BZip2InputStream(new MemoryStream(packed.ToArray()))));
    }

    /// <summary>A gzipped tar archive of many files, and an encrypted zip archive.</summary>
    public static IEnumerable<string> Vary()
    {
        var packed = new MemoryStream();
        using (var tar = new TarOutputStream(new GZipOutputStream(packed), Encoding.UTF8))
        {
            for (int day = 1; day <= 30; day++)
            {
                TarEntry entry = TarEntry.CreateTarEntry($"logs/{day}.log");
                entry.Size = day * 99;
                tar.PutNextEntry(entry);
                tar.Write(Sample.Log, 0, day * 99);
                tar.CloseEntry();
            }
        }

        using var unpacked = new TarInputStream(new GZipInputStream(new MemoryStream(packed.ToArray())), Encoding.UTF8);
        while (unpacked.GetNextEntry() is not null)
        {
            yield return Sample.Digest(Sample.ReadAll(unpacked));
        }

        using var zip = new ZipOutputStream(new MemoryStream()) { Password = "sample" };
        zip.PutNextEntry(new ZipEntry("plant.log") { AESKeySize = 256 });
        zip.Write(Sample.Log);
    }

    public static long Deflate()
    {
        var deflater = new Deflater(Deflater.DEFAULT_COMPRESSION);
        deflater.SetInput(Sample.Log);
        deflater.Finish();
        var buffer = new byte[4096];
        long checksum = 0;
        while (!deflater.IsFinished)
        {
            foreach (byte value in buffer.AsSpan(0, deflater.Deflate(buffer)))
            {
                checksum = checksum * 31 + value;
            }
        }

        return checksum;
    }
}
