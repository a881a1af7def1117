using System.Text;
using System.Xml;
using System.Xml.Linq;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>Loads a model's file, within the limits that keep a wrong file from exhausting memory or the stack.</summary>
internal static class ModelFile
{
    public const int DeepestNesting = 200;

    private const int LargestMegabytes = 100;
    private const int SniffedBytes = 4096;

    public static byte[] Read(string path) =>
        File.Exists(path) && new FileInfo(path).Length > LargestMegabytes << 20
            ? throw new BadInputException(
                $"{path} is larger than the limit of {LargestMegabytes} MB for a model. Check that it is the right file."
            )
            : InputFile.ReadAllBytes(path);

    /// <summary>Whether it starts with a tag, after any byte-order mark and blanks, in any Unicode encoding.</summary>
    public static bool IsXml(string path) =>
        InputFile.ReadStart(path, SniffedBytes).FirstOrDefault(code => code is > (byte)' ' and < 0x80) == '<';

    public static XElement ReadXml(string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var bytes = Read(path);
        try
        {
            RequireShallow(path, bytes);
            using var xml = Open(bytes);
            return XDocument.Load(xml, LoadOptions.SetLineInfo).Root!;
        }
        catch (XmlException cause)
        {
            throw new BadInputException(
                Messages.At(
                    path,
                    Math.Max(1, cause.LineNumber),
                    $"the XML is malformed. {cause.Message} Mend it, without a DTD's entities, which are not read."
                ),
                cause
            );
        }
    }

    private static void RequireShallow(string path, byte[] bytes)
    {
        using var xml = Open(bytes);
        while (xml.Read())
        {
            if (xml.Depth > DeepestNesting)
            {
                throw Messages.Error(
                    path,
                    ((IXmlLineInfo)xml).LineNumber,
                    $"elements nest deeper than the limit of {DeepestNesting}. Define the inner formulas as gates."
                );
            }
        }
    }

    private static XmlReader Open(byte[] bytes) =>
        XmlReader.Create(
            new MemoryStream(bytes),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                IgnoreComments = true,
                IgnoreWhitespace = true,
                CloseInput = true,
            }
        );
}
