from tui.weighing.hands_free import HandsFree


def test_soil_added_to_a_load_already_taken_is_not_the_next_sieve():
    rule = HandsFree()
    rule.on = True
    loads = [(0, True), (50, False), (50, True), (50, True), (50.4, True), (0, False), (20, True)]
    assert [grams for grams, stable in loads if rule.takes(grams, stable, True)] == [50, 20]
