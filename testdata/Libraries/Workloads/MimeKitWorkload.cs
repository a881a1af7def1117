using System.Text;
using MimeKit;
using MimeKit.Text;

namespace Libraries.Workloads;

internal static class MimeKitWorkload
{
    public static IEnumerable<string> Exercise()
    {
        var attachment = new MimePart("application", "octet-stream")
        {
            Content = new MimeContent(new MemoryStream(Sample.Log)),
            ContentTransferEncoding = ContentEncoding.Base64,
            FileName = "Übersicht.log",
        };
        var body = new Multipart("mixed")
        {
            new TextPart("plain") { Text = "The inlet read 291 °C.\n" },
            attachment,
        };
        body.Boundary = "next-part";
        using var message = new MimeMessage
        {
            Subject = "Daily log: Δp within limits",
            Date = DateTimeOffset.UnixEpoch,
            MessageId = "log@example.org",
            Body = body,
        };
        message.From.Add(new MailboxAddress("Control room", "control@example.org"));
        message.To.AddRange(InternetAddressList.Parse("Shift: day@example.org, \"Night, late\" <night@example.org>;"));
        message.Prepare(EncodingConstraint.SevenBit);

        var wire = new MemoryStream();
        message.WriteToAsync(wire).GetAwaiter().GetResult();
        yield return Sample.Digest(wire.ToArray());

        wire.Position = 0;
        using MimeMessage received = MimeMessage.Load(wire);
        yield return $"{received.Subject} | {received.To} | {received.TextBody}";
        foreach (MimePart part in received.Attachments.OfType<MimePart>())
        {
            yield return $"{part.FileName} {Sample.Digest(Sample.ReadAll(part.Content!.Open()))}";
        }
    }

    /// <summary>Reads a mailbox of encoded messages, and converts between text and HTML.</summary>
    public static IEnumerable<string> Vary()
    {
        const string Message = """
            From control@example.org Thu Jan  1 00:00:00 1970
            From: =?utf-8?b?U2NoaWNodA==?= <control@example.org>
            Date: Thu, 1 Jan 1970 00:00:00 +0100
            Content-Type: text/html; charset*=utf-8''iso-8859-1
            Content-Transfer-Encoding: quoted-printable

            <p class=3D"log">291 =B0C &amp; <b>rising</b></p>


            """;
        var mailbox = new MemoryStream(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(Message, 40))));
        foreach (MimeMessage message in new MimeParser(mailbox, MimeFormat.Mbox))
        {
            yield return $"{message.From} {message.Date:O} {new HtmlToHtml().Convert(message.HtmlBody!)}";
        }

        yield return new TextToHtml().Convert("> See http://example.org/log\nand write to day@example.org.");
    }
}
