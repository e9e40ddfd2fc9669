"""Systems that drop, repeat or spoil messages at random."""

import random
import re
from contextlib import suppress

from tests.support.variants import Participant

ODD_VALUES = ["", "0", "-1", "99999999999999", "00000000000000", "20250230000000", "9300000002", "账" * 300]
TYPES = ["", "Change Pending", "Consumer Transfer", "Termination Notification", "Transaction Acknowledgement"]


def unreliable(seed, share):
    """A system that mishandles this share of what it reads and of what it sends."""

    class Unreliable(Participant):
        def __init__(self, id, role, transmit, books):
            super().__init__(id, role, self.mishandle, books)
            self.put_on_the_bus, self.chance, self.earlier = transmit, random.Random(seed), []

        def receive(self, *message):
            if self.chance.random() >= share / 2:
                super().receive(*message)

        def carry_out(self, order):
            with suppress(IndexError):  # No date fits the prompt any more.
                super().carry_out(order)

        def mishandle(self, type, body):
            self.earlier.append((type, body))
            for message in self.spoiled(type, body) if self.chance.random() < share else [(type, body)]:
                self.put_on_the_bus(*message)

        def spoiled(self, type, body):
            pick = self.chance.choice
            value, other = pick(list(re.finditer(r"(?<=>)[^<]+(?=</)", body))), pick(self.earlier)
            other_id = re.search(r"TransactionId>([^<]*)", other[1])[1]
            return pick(
                [
                    [],
                    [(type, body)] * 2,
                    [other, (type, body)],
                    [(pick(TYPES), body)],
                    [(type, body[: self.chance.randrange(len(body))])],
                    [(type, body[: value.start()] + pick(ODD_VALUES) + body[value.end() :])],
                    [(type, re.sub(r"(?<=<TransactionId>)[^<]*", other_id, body))],
                    [
                        (
                            type,
                            re.sub(r"(?<=<ActionDate>\d{6})\d\d", f"{self.chance.randint(1, 28):02d}", body),
                        )
                    ],
                ]
            )

    return Unreliable
