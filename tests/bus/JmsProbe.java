import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import javax.jms.*;
import org.apache.activemq.ActiveMQConnectionFactory;

/** Sends a TextMessage and a BytesMessage, then prints what it gets from a queue and from the clock topic. */
public class JmsProbe {
    static final String NAME = "\u9648\uD842\uDFB7";

    public static void main(String[] args) throws Exception {
        Connection connection = new ActiveMQConnectionFactory(args[0]).createConnection();
        try {
            connection.start();
            Session session = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
            MessageProducer inbound = session.createProducer(session.createQueue(args[1]));
            MessageConsumer outbound = session.createConsumer(session.createQueue(args[2]));
            MessageConsumer clock = session.createConsumer(session.createTopic(args[3]));

            TextMessage text =
                    session.createTextMessage("<?xml version='1.0' encoding='UTF-16'?><a>" + NAME + "</a>");
            text.setStringProperty("X-JMS-TYPE", "Consumer Transfer");
            inbound.send(text);
            BytesMessage bytes = session.createBytesMessage();
            bytes.writeBytes(("<a>" + NAME + "</a>").getBytes(StandardCharsets.UTF_16BE));
            bytes.setStringProperty("X-JMS-TYPE", "Transaction Acknowledgement");
            inbound.send(bytes);

            TextMessage reply = (TextMessage) outbound.receive(60_000);
            print(reply.getStringProperty("X-JMS-TYPE"));
            print(reply.getStringProperty("ebt_explanation"));
            print(reply.getText());
            print(((TextMessage) clock.receive(60_000)).getText());
        } finally {
            connection.close();
        }
    }

    /** In hexadecimal, so that the console's encoding has no say. */
    static void print(String line) {
        System.out.println(HexFormat.of().formatHex(line.getBytes(StandardCharsets.UTF_8)));
    }
}
